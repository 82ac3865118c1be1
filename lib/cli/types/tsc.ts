import { spawn, type ChildProcess } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { messageOf } from '../../errors/curly-error';
import { shown } from '../../loading/snapshot';
import { UsageError } from '../terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const HAS_GROUPS = process.platform !== 'win32';

/** The script of the compiler that the project of this config has installed. */
export function compilerFor(config: string): string {
  try {
    const manifest = createRequire(config).resolve('typescript/package.json');
    return path.resolve(path.dirname(manifest), (require(manifest) as { bin: { tsc: string } }).bin.tsc);
  } catch {
    throw new UsageError(
      '--types needs TypeScript 5 or later in the project. Run `npm install --save-dev typescript`.',
    );
  }
}

/** Runs tsc on a config and gives what it printed. The files, of which the config is one, exist only meanwhile. */
export async function runTsc(compiler: string, config: string, files: ReadonlyMap<string, string>): Promise<string> {
  let child: ChildProcess | undefined;
  const written: string[] = [];
  const cleanUp = (): void => {
    for (const file of written) rmSync(file, { force: true });
    if (child) stop(child);
    process.off('exit', cleanUp);
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    cleanUp();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.on('exit', cleanUp);
  // Before any listener of the app's own, which may end the process at once.
  for (const signal of SIGNALS) process.prependListener(signal, interrupt);
  try {
    for (const [file, text] of files) write(file, text, written);
    // TypeScript 7 starts a process of its own, which a group lets us stop too.
    child = spawn(process.execPath, [compiler, '--project', config, '--pretty', 'false'], { detached: HAS_GROUPS });
    return await outputOf(child);
  } finally {
    cleanUp();
  }
}

function write(file: string, text: string, written: string[]): void {
  try {
    written.push(file);
    writeFileSync(file, text);
  } catch (error) {
    throw new UsageError(
      `--types has to write a file for a moment in ${shown(path.dirname(file))}: ${messageOf(error)}`,
    );
  }
}

function outputOf(child: ChildProcess): Promise<string> {
  const chunks: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk: Buffer) => chunks.push(chunk));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (_code, signal) => {
      const output = Buffer.concat(chunks).toString();
      if (signal) reject(new UsageError(`tsc was ended by ${signal}, so no type is proved.\n${output.slice(0, 2000)}`));
      else resolve(output);
    });
  });
}

function stop(child: ChildProcess): void {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  try {
    process.kill(HAS_GROUPS ? -child.pid : child.pid);
  } catch {
    // It has ended meanwhile.
  }
}
