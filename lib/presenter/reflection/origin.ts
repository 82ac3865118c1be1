import { fileURLToPath } from 'node:url';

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
  if (!files.has(Class)) files.set(Class, probe(Class as new () => unknown));
  return files.get(Class);
}

function probe(Class: new () => unknown): string | undefined {
  const base: unknown = Object.getPrototypeOf(Class);
  const newTarget = Reflect.setPrototypeOf(Class, null) ? Class : UNBUILDABLE;
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_error, frames) => frames;
  Error.stackTraceLimit = 100;
  try {
    // A constructor may read its props before it calls `super`.
    Reflect.construct(Class, [{}, {}], newTarget);
    return undefined;
  } catch (error) {
    const frames: unknown = (error as Error | undefined)?.stack;
    const file = Array.isArray(frames)
      ? (frames as NodeJS.CallSite[]).findLast(isBelowProbe(frames))?.getFileName()
      : undefined;
    return file?.startsWith('file:') ? fileURLToPath(file) : (file ?? undefined);
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    Reflect.setPrototypeOf(Class, base as object);
  }
}

/** The class's own frame is the one that the probe called, whatever that went on to call. */
function isBelowProbe(frames: NodeJS.CallSite[]): (frame: NodeJS.CallSite, index: number) => boolean {
  const own = frames.findIndex((frame) => frame.getFunctionName() === probe.name);
  return (frame, index) => (own < 0 ? index === 0 : index < own) && Boolean(frame.getFileName());
}
