import { inspect } from 'node:util';
import { CurlyError, isError } from './curly-error';
import { diagnose, formatDiagnostic, type Diagnostic } from './diagnostic';
import type { Source, Span } from './source';

/** A tag of a compiled template: what an error at run time is traced back to. */
export interface Site {
  readonly source: Source;
  readonly span: Span;
  /** Names the method that the tag calls, as in "ShowPresenter.title()". */
  readonly subject: string;
  /** The file of the presenter that the tag speaks to. */
  readonly presenterFile?: () => string | undefined;
}

const origins = new WeakMap<Error, Site>();
const MOST_TEMPLATE_FRAMES = 12;
const THROW_AN_ERROR = 'Throw an Error, so that it has a message and a stack.';

/** The innermost tag that was being rendered when the error was thrown. */
export function originOf(error: Error): Site | undefined {
  return origins.get(error);
}

/** Adds a template's place to an error on its way out. The object stays the same, so its class and `status` do. */
export function locate(thrown: unknown, site: Site | undefined): Error {
  const error = toError(thrown);
  try {
    if (site) addPlace(error, site);
  } catch {
    // An error that is frozen, or whose stack is no string, has to do without.
  }
  return error;
}

function addPlace(error: Error, site: Site): void {
  if (!origins.has(error)) {
    origins.set(error, site);
    if (error instanceof CurlyError && error.diagnostics.length === 0)
      showPlace(error, diagnose(site.source, site.span, error.fault));
  }
  addFrame(error, site);
}

/** Express sends an empty 200 for a falsy error and skips to the next route for `'route'`, so only errors may leave. */
export function toError(thrown: unknown): Error {
  try {
    return readError(thrown);
  } catch {
    return new CurlyError('render-failed', 'A presenter threw a value that cannot be read.', {
      hint: THROW_AN_ERROR,
      cause: thrown,
    });
  }
}

function readError(thrown: unknown): Error {
  if (!isError(thrown)) {
    const error = new CurlyError('render-failed', `A presenter threw ${inspect(thrown, { depth: 1 })}.`, {
      hint: THROW_AN_ERROR,
      cause: thrown,
    });
    const { status, statusCode } = Object(thrown) as { status?: unknown; statusCode?: unknown };
    return typeof (status ?? statusCode) === 'number' ? Object.assign(error, { status: status ?? statusCode }) : error;
  }
  // Whoever handles it will read these.
  const [name, message] = [thrown.name, thrown.message, thrown.stack].map(String);
  if (name !== 'RangeError' || !message.includes('call stack')) return thrown;
  return new CurlyError('limit-render-depth', 'The render nested too deeply for the call stack.', {
    hint: 'Look for a view, or a method, that calls itself without end.',
    cause: thrown,
  });
}

function showPlace(error: Error & { diagnostics: Diagnostic[] }, diagnostic: Diagnostic): void {
  const message = formatDiagnostic(diagnostic);
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  error.diagnostics = [diagnostic];
}

function addFrame(error: Error, { source: around, span }: Site): void {
  const { source = around } = span;
  const stack = error.stack ?? '';
  const frames = [...stack.matchAll(/\n {4}at template \((.*):\d+:\d+\)/g)];
  if (frames.length >= MOST_TEMPLATE_FRAMES || frames.some((frame) => frame[1] === source.file)) return;
  const { line, column } = source.positionOf(span.start);
  const last = frames.at(-1);
  const firstFrame = stack.indexOf('\n    at ');
  const secondFrame = firstFrame < 0 ? -1 : stack.indexOf('\n', firstFrame + 1);
  // Near the top, where it is read, but after the line that threw.
  const offset = last ? last.index + last[0].length : secondFrame < 0 ? stack.length : secondFrame;
  const frame = `\n    at template (${source.file}:${line}:${column})`;
  error.stack = stack.slice(0, offset) + frame + stack.slice(offset);
}
