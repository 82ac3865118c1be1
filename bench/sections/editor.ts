import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, type PublishDiagnosticsParams } from 'vscode-languageserver/node';
import { ROOT } from '../scratch';
import { figure, printTable } from '../table';
import { takeTurns, typical } from '../turns';
import { projectOf } from './scaling';

const CLI = path.join(ROOT, 'dist/cli/bin.js');
const EDITS = 1000;
const ROUNDS = 4;

/** What is typed into the view in turn: no fault, and the faults that take the most work. */
const TYPED = ['', '{{titel}}', '{{> foter}}', '<div>'];

/** The resident megabytes of a process and its children. */
function memoryOf(pid: number): number {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const own = rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .filter(([id, parent]) => id === pid || parent === pid);
  return own.reduce((sum, [, , kilobytes]) => sum + kilobytes / 1000, 0);
}

export async function editor(): Promise<void> {
  const cwd = projectOf(1000);
  const [checkMs] = await takeTurns([cwd], 3, () => {
    const start = performance.now();
    execFileSync(process.execPath, [CLI, 'check'], { cwd });
    return performance.now() - start;
  });
  const server = spawn(process.execPath, [CLI, 'lsp'], { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const published = (): Promise<PublishDiagnosticsParams> =>
    new Promise((resolve) => connection.onNotification('textDocument/publishDiagnostics', resolve));
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  const file = path.join(cwd, 'views/area0/page0.curly');
  const [uri, text] = [pathToFileURL(file).href, readFileSync(file, 'utf8')];
  void connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, text, version: 0, languageId: 'curly' },
  });
  await published();
  const times = TYPED.map((): number[] => []);
  const memory: number[] = [];
  for (let version = 1; version <= EDITS * ROUNDS; version++) {
    const kind = version % TYPED.length;
    const start = performance.now();
    const contentChanges = [{ text: `${text}${version}${TYPED[kind]}` }];
    void connection.sendNotification('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
    const { diagnostics } = await published();
    times[kind].push(performance.now() - start);
    if (diagnostics.length !== Math.min(kind, 1)) throw new Error(`Wrong diagnostics: ${JSON.stringify(diagnostics)}`);
    if (version % EDITS === 0) memory.push(memoryOf(server.pid!));
  }
  connection.dispose();
  server.kill();
  printTable(`An edit in a project of 1,000 views, whose curly check takes ${figure(checkMs)} ms`, [
    ['Typed', 'ms to its diagnostics', 'Of the check'],
    ...times.map(typical).map((ms, kind) => [TYPED[kind] || 'no fault', figure(ms), `1/${Math.round(checkMs / ms)}`]),
  ]);
  console.log(`\nResident MB after each ${EDITS} edits: ${memory.map(figure).join(', ')}`);
}
