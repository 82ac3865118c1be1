import { readFileSync } from 'node:fs';
import { diagnose, diagnoseFile, type Diagnostic, type Fault } from '../../errors/diagnostic';
import { Source } from '../../errors/source';
import { sourceFileOf } from '../../loading/shapes';
import { shown } from '../../loading/snapshot';
import type { PresenterClass } from '../../presenter/presenter';

/** Puts a fault at the first match of `pattern` in a presenter's file, or else on the file as a whole. */
export function diagnosePresenter(Class: PresenterClass, pattern: RegExp, fault: Fault): Diagnostic {
  const file = sourceFileOf(Class);
  if (file === undefined) return diagnoseFile(Class.name, fault);
  const text = textOf(file);
  const match = pattern.exec(text);
  if (!match) return diagnoseFile(shown(file), fault);
  return diagnose(new Source(shown(file), text), { start: match.index, end: match.index + match[0].length }, fault);
}

export function escapePattern(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

export function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
