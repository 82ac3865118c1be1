import { createRequire } from 'node:module';
import path from 'node:path';
import { Uri, workspace, type LogOutputChannel, type WorkspaceFolder } from 'vscode';
import { LanguageClient, type Executable, type Middleware } from 'vscode-languageclient/node';

export const TEMPLATES = '**/*.{curly,mustache,curly.html}';
/** A quick fix that adds to a presenter must know its unsaved text. */
const CODE = '**/*.{js,mjs,cjs,ts,mts,cts}';

/** The `curly` command of the package that the template's own code would import. */
export function findCommand(template: Uri): string | undefined {
  try {
    const manifest = createRequire(template.fsPath).resolve('express-curly/package.json');
    return path.join(path.dirname(manifest), 'dist/cli/bin.js');
  } catch {
    return undefined;
  }
}

export function createClient(folder: WorkspaceFolder, command: string, log: LogOutputChannel): LanguageClient {
  return new LanguageClient('curly', 'Curly', server(folder, command), {
    documentSelector: [TEMPLATES, CODE].map((pattern) => ({ scheme: 'file', pattern })),
    workspaceFolder: folder,
    outputChannel: log,
    middleware: onlyWithin(folder),
  });
}

function server(folder: WorkspaceFolder, command: string): Executable {
  const settings = workspace.getConfiguration('curly', folder);
  const flags = ['config', 'views', 'presenters'].flatMap((name) =>
    [settings.get<string | string[]>(name) || []].flat().flatMap((value) => [`--${name}`, value]),
  );
  return {
    command: settings.get<string>('node') || 'node',
    args: [command, 'lsp', ...flags],
    options: { cwd: folder.uri.fsPath },
  };
}

/** Workspace folders can nest, and a glob cannot leave the inner one out. */
function onlyWithin(folder: WorkspaceFolder): Middleware {
  const isOwn = (params: unknown): boolean => {
    const uri = (params as { textDocument?: { uri: string } } | undefined)?.textDocument?.uri;
    return uri === undefined || workspace.getWorkspaceFolder(Uri.parse(uri))?.uri.fsPath === folder.uri.fsPath;
  };
  return {
    sendNotification: async (type, next, params) => (isOwn(params) ? next(type, params) : undefined),
    sendRequest: async (type, params, token, next) => (isOwn(params) ? next(type, params, token) : (null as never)),
  };
}
