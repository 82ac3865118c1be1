import { check, inOrder } from '../engine/check/check';
import { ANY_HELPER, engineFrom, noTemplates, type ProjectFlags } from './project';
import { REPORTS } from './report';
import { counted, painter, type Terminal } from './terminal';
import { proveTypes } from './types/prove';

export interface CheckFlags extends ProjectFlags {
  readonly format: keyof typeof REPORTS;
  readonly types?: boolean;
  readonly unused?: boolean;
  readonly strict?: boolean;
}

const PROGRESS_INTERVAL_MS = 200;

export async function checkCommand(flags: CheckFlags, terminal: Terminal): Promise<number> {
  const engine = await engineFrom(flags, ANY_HELPER);
  let shownAt = performance.now();
  const onProgress = (done: number, total: number): void => {
    if (performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
    shownAt = performance.now();
    terminal.progress(`Checking view ${done} of ${total}`);
  };
  const { views, diagnostics: found } = await check(engine, { unused: flags.unused, onProgress }).finally(() =>
    terminal.progress(''),
  );
  if (views.length === 0) throw noTemplates(engine);
  const proof = flags.types ? await proveTypes(engine, views, flags.config) : undefined;
  const diagnostics = inOrder([...found, ...(proof?.diagnostics ?? [])]);
  const paint = painter(terminal);
  const faults = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - faults;
  terminal.print(REPORTS[flags.format](diagnostics, paint));
  if (proof) (flags.format === 'json' ? terminal.warn : terminal.print)(proof.summary);
  const outcome = faults === 0 ? paint('green', 'no faults') : paint('red', counted(faults, 'fault'));
  if (flags.format !== 'json') {
    terminal.print(
      `Checked ${counted(views.length, 'view')}: ${outcome}${warnings > 0 ? `, ${counted(warnings, 'warning')}` : ''}.\n`,
    );
  }
  return faults > 0 || (flags.strict && warnings > 0) ? 1 : 0;
}
