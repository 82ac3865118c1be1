import { Presenter, compile, validate } from 'express-curly';

/** A presenter class with one method for each value. */
export function showing(values, statics = {}): any {
  class Sample extends Presenter {}
  for (const [name, value] of Object.entries(values))
    Sample.prototype[name] = typeof value === 'function' ? value : () => value;
  return Object.assign(Sample, statics);
}

export const render = (source, values = {}, options = {}) => compile(source, showing(values), options).renderSync();

export const codesOf = (source, Class?, options?) => validate(source, Class, options).map(({ code }) => code);

/** The error of work that must fail. */
export async function failureOf(work): Promise<any> {
  let result;
  try {
    result = await (typeof work === 'function' ? work() : work);
  } catch (error) {
    return error;
  }
  throw new Error(`Expected a failure, but got ${JSON.stringify(result)}`);
}

/** Lets this many turns of the event loop pass, and gives the value. */
export async function later(value?, turns = 1) {
  for (let turn = 0; turn < turns; turn++) await new Promise((resolve) => require('node:timers').setImmediate(resolve));
  return value;
}

export function gate() {
  let open;
  const opened = new Promise<any>((resolve) => (open = resolve));
  return { open, opened };
}
