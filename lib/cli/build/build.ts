import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { check } from '../../engine/check/check';
import { messageOf } from '../../errors/curly-error';
import type { Diagnostic } from '../../errors/diagnostic';
import { NO_CONTENTS } from '../../loading/built/format';
import { ANY_HELPER, ConfigFailure, engineFrom, noTemplates, type ProjectFlags } from '../project';
import { REPORTS } from '../report';
import { UsageError, counted, painter, type Terminal } from '../terminal';
import { gather } from './gather';
import { HEADING, importsMissingFile, moduleText } from './module-text';

export interface BuildFlags extends ProjectFlags {
  readonly out: string;
}

export async function buildCommand(flags: BuildFlags, terminal: Terminal): Promise<number> {
  const out = path.resolve(flags.out);
  const last = lastModule(flags.out);
  // The config may import the module, so there has to be one that loads.
  const standsIn = last === undefined || (flags.config !== undefined && importsMissingFile(out, last));
  if (standsIn) writeWhole(out, moduleText(out, { ...NO_CONTENTS, imports: [] }));
  let text: string | undefined;
  try {
    text = await build(flags, out, terminal);
  } catch (error) {
    // Through the last module, a config fails with any presenter that does.
    if (!(error instanceof ConfigFailure)) throw error;
    terminal.warn(`${error.message}\n`);
  } finally {
    const wanted = text ?? last;
    // A watcher of the module should not wake for nothing.
    if (wanted !== undefined && (standsIn || wanted !== last)) writeWhole(out, wanted);
  }
  if (text !== undefined) terminal.print(`Wrote ${flags.out}.\n`);
  return text === undefined ? 1 : 0;
}

/** Gives nothing for a project with faults. */
async function build(flags: BuildFlags, out: string, terminal: Terminal): Promise<string | undefined> {
  const engine = await engineFrom(flags, ANY_HELPER);
  const [{ library }, ...others] = engine.allPages();
  if (others.length > 0) {
    throw new UsageError(
      'The engine serves apps with different `views` settings, and a module holds one. Give each app an engine and a module of its own.',
    );
  }
  const { views, diagnostics } = await check(engine);
  if (views.length === 0) throw noTemplates(engine);
  const report = (found: readonly Diagnostic[]): void => terminal.print(REPORTS.text(found, painter(terminal)));
  report(diagnostics);
  const faults = diagnostics.filter(({ severity }) => severity === 'error').length;
  const outcome = faults === 0 ? 'no faults' : `${counted(faults, 'fault')}, so nothing was built`;
  const gathered = faults === 0 ? await gather(library, views, out) : undefined;
  report(gathered?.warnings ?? []);
  terminal.print(`Checked ${counted(views.length, 'view')}: ${outcome}.\n`);
  return gathered && moduleText(out, gathered);
}

function lastModule(out: string): string | undefined {
  if (!/\.[mc]?[jt]s$/.test(out) || /\.d\.[mc]?ts$/.test(out))
    throw new UsageError(`${out} is not the name of a module. End it in .ts, .mts, .cts, .js, .mjs or .cjs.`);
  if (!existsSync(out)) return undefined;
  const text = attempt(out, 'read', () => readFileSync(out, 'utf8'));
  if (text.includes(HEADING) || text.trim() === '') return text.trim() === '' ? undefined : text;
  throw new UsageError(`${out} was not written by \`curly build\`. Name another file with --out, or remove this one.`);
}

/** A reader gets the old text or the new, and never a part. */
function writeWhole(file: string, text: string): void {
  const draft = path.join(path.dirname(file), `.${path.basename(file)}.${process.pid}.tmp`);
  attempt(file, 'written', () => {
    mkdirSync(path.dirname(file), { recursive: true });
    try {
      writeFileSync(draft, text);
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

function attempt<Result>(file: string, verb: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new UsageError(`${file} cannot be ${verb}: ${messageOf(error)}. Name another file with --out.`);
  }
}
