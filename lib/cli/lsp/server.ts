import { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { Connection, Range, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { isTemplateFile } from '../../loading/view-names';
import type { ProjectFlags } from '../project';
import type { Terminal } from '../terminal';
import { AT_START, type Answers } from './messages';
import { Projects } from './projects';

/** While one types, the other open templates wait this long. */
const OTHERS_DELAY_MS = 200;

/** `curly lsp`. The library ends the process when the editor says so, or goes away. */
export function serve(flags: ProjectFlags, terminal: Terminal): Promise<number> {
  const lsp = require('vscode-languageserver/node') as typeof import('vscode-languageserver/node');
  const texts = require('vscode-languageserver-textdocument') as typeof import('vscode-languageserver-textdocument');
  const output = new Writable({ write: (chunk: Buffer, _encoding, done) => (terminal.print(chunk), done()) });
  const connection = lsp.createConnection(process.stdin, output);
  const documents = new lsp.TextDocuments(texts.TextDocument);
  connection.onInitialize(() => ({
    serverInfo: { name: 'curly' },
    capabilities: {
      textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
      completionProvider: { triggerCharacters: [...'{#^*@/<>$:. "'] },
      hoverProvider: true,
      definitionProvider: true,
      codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
    },
  }));
  new Server(connection, documents, flags).listen();
  return new Promise(() => undefined);
}

class Server {
  readonly #projects: Projects;
  /** The documents whose diagnostics are being made, and whether each has changed again since. */
  readonly #checking = new Map<string, boolean>();
  readonly #due = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    flags: ProjectFlags,
  ) {
    this.#projects = new Projects(flags, () => this.#checkAllSoon());
  }

  listen(): void {
    const { connection, documents } = this;
    documents.onDidChangeContent(({ document }) => {
      if (!isTemplateFile(document.uri)) return;
      void this.#check(document.uri);
      this.#checkAllSoon(document.uri);
    });
    documents.onDidClose(({ document: { uri } }) => {
      if (!isTemplateFile(uri)) return;
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      this.#checkAllSoon();
    });
    const atCursor =
      <Topic extends keyof Answers>(topic: Topic) =>
      ({ textDocument, position }: { textDocument: { uri: string }; position: Range['start'] }) =>
        this.#ask(topic, textDocument.uri, { start: position, end: position });
    connection.onCompletion(atCursor('completion'));
    connection.onHover(atCursor('hover'));
    connection.onDefinition(atCursor('definition'));
    connection.onCodeAction(({ textDocument, range }) => this.#ask('fixes', textDocument.uri, range));
    documents.listen(connection);
    connection.listen();
  }

  async #ask<Topic extends keyof Answers>(
    topic: Topic,
    uri: string,
    range: Range,
  ): Promise<Answers[Topic] | undefined> {
    const file = fileOf(uri);
    if (file === undefined || !isTemplateFile(file)) return undefined;
    const open = this.documents.all().flatMap((one) => (fileOf(one.uri) ? [[one.uri, one.getText()] as const] : []));
    return this.#projects.of(file).ask(topic, file, range, open);
  }

  async #check(uri: string): Promise<void> {
    if (this.#checking.has(uri)) return void this.#checking.set(uri, true);
    do {
      this.#checking.set(uri, false);
      const version = this.documents.get(uri)?.version;
      const diagnostics = await this.#ask('diagnostics', uri, AT_START).catch((error: Error) => {
        this.connection.console.error(String(error.stack));
      });
      if (diagnostics && version !== undefined && this.documents.get(uri)?.version === version)
        void this.connection.sendDiagnostics({ uri, version, diagnostics });
    } while (this.#checking.get(uri));
    this.#checking.delete(uri);
  }

  /** A template may rest on any other. `except` is being checked already. */
  #checkAllSoon(except?: string): void {
    for (const uri of this.documents.keys()) if (uri !== except) this.#due.add(uri);
    if (except !== undefined) this.#due.delete(except);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(async () => {
      for (const uri of this.#due) if (this.#due.delete(uri) && this.documents.get(uri)) await this.#check(uri);
    }, OTHERS_DELAY_MS);
  }
}

function fileOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    // A buffer that is no file, such as one side of a diff.
    return undefined;
  }
}
