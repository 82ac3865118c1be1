import {
  extensions,
  languages,
  window,
  workspace,
  type ExtensionContext,
  type LogOutputChannel,
  type TextDocument,
} from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { TEMPLATES, createClient, findCommand } from './client';

const NOT_INSTALLED = 'Curly: for checks and completion, run "npm install express-curly" and reopen the template.';
const NOTICE_MS = 15_000;

/** By the URI of their workspace folder. */
const clients = new Map<string, LanguageClient>();
let log: LogOutputChannel;
let hasSaidNotInstalled = false;
/** Starts and stops take turns, since a client cannot be stopped while it starts. */
let turns: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): void {
  log = window.createOutputChannel('Curly', { log: true });
  context.subscriptions.push(
    log,
    workspace.onDidOpenTextDocument(serve),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('curly') && restart()),
  );
  workspace.textDocuments.forEach(serve);
}

export function deactivate(): Promise<void> {
  return inTurn(stopClients);
}

function serve(document: TextDocument): void {
  // The HTML extension serves its participants, but wakes only for its own languages.
  if (document.languageId.startsWith('curly'))
    void extensions.getExtension('vscode.html-language-features')?.activate();
  if (workspace.isTrusted && languages.match({ scheme: 'file', pattern: TEMPLATES }, document))
    void inTurn(() => startClient(document));
}

function restart(): void {
  void inTurn(stopClients);
  workspace.textDocuments.forEach(serve);
}

function inTurn(step: () => Promise<void>): Promise<void> {
  return (turns = turns.then(step).catch((error: Error) => log.error(error)));
}

async function startClient({ uri }: TextDocument): Promise<void> {
  const folder = workspace.getWorkspaceFolder(uri);
  if (!folder || clients.has(folder.uri.toString())) return;
  const command = findCommand(uri);
  if (command === undefined) return sayNotInstalled();
  const client = createClient(folder, command, log);
  clients.set(folder.uri.toString(), client);
  await client.start();
}

async function stopClients(): Promise<void> {
  // One that failed to start refuses to stop.
  await Promise.allSettled([...clients.values()].map((client) => client.dispose()));
  clients.clear();
}

/** No dialog, since a Mustache file may belong to a project that has no use for the package. */
function sayNotInstalled(): void {
  if (hasSaidNotInstalled) return;
  hasSaidNotInstalled = true;
  log.info(NOT_INSTALLED);
  window.setStatusBarMessage(NOT_INSTALLED, NOTICE_MS);
}
