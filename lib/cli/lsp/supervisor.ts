import { fork, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { ProjectFlags } from '../project';
import { CodeWatch } from './code-watch';
import type { Answers, FromChecker, Question, Setup } from './messages';

/** A checker that says nothing for this long is taken to hang. Compiling a large app for the first time takes seconds. */
const PATIENCE_MS = 8000;
const POLL_MS = 400;

interface Checker {
  readonly process: ChildProcess;
  readonly code: CodeWatch;
  /** The file that it began to load last, which is blamed if it stops. */
  suspect?: string;
  /** Set while it is asked. Hears of each message, and of how it has stopped. */
  listener?: (event: FromChecker | { readonly kind: 'stopped'; readonly how: string }) => void;
}

/** Keeps one project's checker alive and up to date, whatever that project's code does. */
export class Supervisor {
  readonly #broken = new Map<string, { readonly reason: string; readonly code: CodeWatch }>();
  #checker: Checker | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly root: string,
    private readonly flags: ProjectFlags,
    private readonly onChange: () => void,
  ) {
    setInterval(() => this.#dropIfOutdated(), POLL_MS).unref();
  }

  ask<Topic extends keyof Answers>(question: Question<Topic>): Promise<Answers[Topic] | undefined> {
    const answer = this.#queue.then(() => (this.#dropIfOutdated(), this.#attempt(question)));
    this.#queue = answer.catch(() => undefined);
    return answer as Promise<Answers[Topic] | undefined>;
  }

  #attempt(question: Question): Promise<unknown> {
    const checker = (this.#checker ??= this.#start());
    return new Promise((resolve, reject) => {
      const hung = { kind: 'stopped', how: `did not finish loading within ${PATIENCE_MS / 1000} seconds` } as const;
      const timer = setTimeout(() => checker.listener?.(hung), PATIENCE_MS);
      checker.listener = (event) => {
        if (event.kind !== 'answer' && event.kind !== 'stopped') return void timer.refresh();
        clearTimeout(timer);
        checker.listener = undefined;
        if (event.kind === 'answer') resolve(event.answer);
        else if (checker !== this.#checker || this.#blame(checker, event.how)) resolve(this.#attempt(question));
        else reject(new Error(`The checker of ${this.root} ${event.how}.`));
      };
      checker.process.send(question);
    });
  }

  /** Stops the checker, and gives whether a file can be left out of the next one. */
  #blame({ suspect }: Checker, how: string): boolean {
    this.#drop();
    if (suspect === undefined || this.#broken.has(suspect)) return false;
    this.#broken.set(suspect, { reason: `it ${how}.`, code: new CodeWatch().add(suspect) });
    return true;
  }

  #start(): Checker {
    const setup: Setup = { flags: this.flags, broken: [...this.#broken].map(([file, { reason }]) => [file, reason]) };
    const child = fork(checkerFor(this.root), [JSON.stringify(setup)], {
      cwd: this.root,
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    const checker: Checker = { process: child, code: new CodeWatch().addPackagesOf(this.root) };
    child.on('message', (message: FromChecker) => {
      if (message.kind === 'changed') return this.onChange();
      if (message.kind === 'loading') checker.suspect = message.file;
      if ('file' in message) checker.code.add(message.file);
      checker.listener?.(message);
    });
    const stopped = (how: string): void => {
      if (checker.listener) checker.listener({ kind: 'stopped', how });
      else if (checker === this.#checker && this.#blame(checker, how)) this.onChange();
    };
    child.on('exit', (code, signal) => stopped(`ended its process with ${signal ?? `the code ${code}`}`));
    child.on('error', ({ message }) => stopped(`could not be run: ${message}`));
    return checker;
  }

  #dropIfOutdated(): void {
    const mended = [...this.#broken].filter(([, { code }]) => code.hasChanged());
    if (mended.length === 0 && !this.#checker?.code.hasChanged()) return;
    for (const [file] of mended) this.#broken.delete(file);
    this.#drop();
    this.onChange();
  }

  #drop(): void {
    this.#checker?.process.kill('SIGKILL');
    this.#checker = undefined;
  }
}

/** A project's presenters extend the Presenter of its own copy of this package, so that copy has to check them. */
function checkerFor(root: string): string {
  try {
    const own = createRequire(path.join(root, 'package.json')).resolve('express-curly/package.json');
    const script = path.join(own, '..', 'dist', 'cli', 'lsp-checker.js');
    if (existsSync(script)) return script;
  } catch {
    // Ours will say that the package is missing.
  }
  return path.join(__dirname, 'lsp-checker.js');
}
