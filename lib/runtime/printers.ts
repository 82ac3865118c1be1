import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { Html } from '../html/html';
import { abandon, isThenable, watched } from '../values/promises';
import type { Printer } from './library';
import type { Scope } from './scope';

/** The printer of the nearest class of a value. */
export function printerFor({ view }: Pick<Scope, 'view'>, value: object): Printer | undefined {
  let nearest: Printer | undefined;
  for (const printer of view.library.settings.printers)
    if (value instanceof printer[0] && (!nearest || printer[0].prototype instanceof nearest[0])) nearest = printer;
  return nearest;
}

/** A value as it is printed anywhere but in JSON. */
export function printedForm(scope: Scope, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Html) return value;
  if (scope.view.library.settings.printers.length === 0) return value;
  if (isThenable(value)) return watched(scope.render.once(value).then((known) => printedForm(scope, known)));
  const printer = printerFor(scope, value);
  if (printer) return checked(printer, printer[1](value, scope));
  return Array.isArray(value) ? value.map((item) => printedForm(scope, item)) : value;
}

function checked(printer: Printer, result: unknown): unknown {
  if (result instanceof Html || result instanceof URL) return result;
  if (isThenable(result)) return watched(Promise.resolve(result).then((known) => checked(printer, known)));
  if (Array.isArray(result)) return result.map((item) => checked(printer, item));
  if (Object(result) !== result && typeof result !== 'symbol') return result;
  abandon(result);
  throw new CurlyError(
    'invalid-value',
    `The printer of ${printer[0].name} gave ${kindOf(result)}, which cannot be printed.`,
    {
      hint: 'In the option `printers`, have it return a string, a number or Html.',
    },
  );
}
