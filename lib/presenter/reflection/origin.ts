import { fileURLToPath } from 'node:url';
import { listingOf } from '../shows/listing';

const files = new WeakMap<object, string | undefined>();

/** A sealed class keeps its base. With this as `new.target` it fails later, as the instance is about to be made. */
const UNBUILDABLE = new Proxy(Object, {
  get(): never {
    throw new Error('This instance is not meant to be made.');
  },
});

/**
 * The file that a derived class was loaded from, under any loader.
 *
 * JavaScript has no way to ask. But with its base taken away for a moment, constructing the class fails at `super()`,
 * before any field is set, and the stack of that error names the file.
 */
export function fileOf(Class: object): string | undefined {
  if (!files.has(Class))
    files.set(Class, listingOf(Class)?.file ?? withFrames(() => probe(Class as new () => unknown)));
  return files.get(Class);
}

/** The file whose code has called this function, which is still running. */
export function callerOf(called: (...args: never) => unknown): string | undefined {
  return withFrames(() => {
    const trace: { stack?: unknown } = {};
    Error.captureStackTrace(trace, called);
    return pathOf(framesOf(trace).find((frame) => frame.getFileName()));
  });
}

function probe(Class: new () => unknown): string | undefined {
  const base: unknown = Object.getPrototypeOf(Class);
  const newTarget = Reflect.setPrototypeOf(Class, null) ? Class : UNBUILDABLE;
  try {
    // A constructor may read its props before it calls `super`.
    Reflect.construct(Class, [{}, {}], newTarget);
    return undefined;
  } catch (error) {
    const frames = framesOf(error);
    return pathOf(frames.findLast(isBelowProbe(frames)));
  } finally {
    Reflect.setPrototypeOf(Class, base as object);
  }
}

/** Runs work in which a stack is a list of frames, and not text. */
function withFrames<Result>(work: () => Result): Result {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_error, frames) => frames;
  Error.stackTraceLimit = 100;
  try {
    return work();
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

function framesOf(error: unknown): NodeJS.CallSite[] {
  const frames: unknown = (error as Error | undefined)?.stack;
  return Array.isArray(frames) ? (frames as NodeJS.CallSite[]) : [];
}

function pathOf(frame: NodeJS.CallSite | undefined): string | undefined {
  const file = frame?.getFileName();
  return file?.startsWith('file:') ? fileURLToPath(file) : (file ?? undefined);
}

/** The class's own frame is the one that the probe called, whatever that went on to call. */
function isBelowProbe(frames: NodeJS.CallSite[]): (frame: NodeJS.CallSite, index: number) => boolean {
  const own = frames.findIndex((frame) => frame.getFunctionName() === probe.name);
  return (frame, index) => (own < 0 ? index === 0 : index < own) && Boolean(frame.getFileName());
}
