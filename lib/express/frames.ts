import type { Response } from 'express';

/** The `res.render` that an error came from. The error's own stack ends long before that, or began after a wait. */
const callers = new WeakMap<Error, { readonly stack?: string }>();

/** Notes where `render` was called, and gives the function that ties an error to that place. */
export function traceCall(render: (this: Response, ...args: never[]) => void): (error: Error) => void {
  const caller = {};
  Error.captureStackTrace(caller, render);
  return (error) => void callers.set(error, caller);
}

/** The frames of an error and of the call that led to it: the user's, and those of libraries and of Node. */
export function framesOf(error: Error): { readonly own: string[]; readonly foreign: string[] } {
  const frames = [...new Set([error, callers.get(error)].flatMap((one) => linesOf(one?.stack)))];
  const folder = folderOfPackage();
  const isForeign = (frame: string): boolean =>
    /node_modules|[( ]node:|curly-template|\((?:<anonymous>|index \d+)\)$/.test(frame) ||
    (folder !== undefined && frame.includes(folder));
  return { own: frames.filter((frame) => !isForeign(frame)), foreign: frames.filter(isForeign) };
}

function linesOf(stack: unknown): string[] {
  return typeof stack === 'string' ? (stack.match(/(?<=^[ \t]+)at .*/gm) ?? []) : [];
}

/** A linked package is in no node_modules. A bundle may have no `__dirname`, so a stack has to tell. */
function folderOfPackage(): string | undefined {
  return /\((?:file:\/\/)?(.*[\\/](?:lib|dist)[\\/])/.exec(linesOf(new Error().stack)[0] ?? '')?.[1];
}
