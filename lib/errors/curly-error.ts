import { types } from 'node:util';
import type { ErrorCode } from './codes';
import { formatDiagnostic, type Diagnostic, type Fault } from './diagnostic';

/** Every error that express-curly itself raises. Errors thrown by presenters are passed on as they are. */
export class CurlyError extends Error {
  readonly code: ErrorCode;
  /** Where in which templates the fault lies. Empty when it has no place in a template. */
  diagnostics: Diagnostic[] = [];
  readonly #fault: Fault;

  constructor(code: ErrorCode, message: string, { hint, cause }: { hint?: string; cause?: unknown } = {}) {
    super(hint === undefined ? message : `${message}\n${hint}`, cause === undefined ? undefined : { cause });
    this.code = code;
    this.#fault = { code, message, hint };
    // The message already shows them, and a logger that prints properties would show them twice.
    Object.defineProperty(this, 'diagnostics', { enumerable: false });
  }

  /** @internal */
  static from(diagnostics: Diagnostic[]): CurlyError {
    const error = new CurlyError(diagnostics[0].code, diagnostics.map(formatDiagnostic).join('\n\n'));
    error.diagnostics = diagnostics;
    return error;
  }

  /** @internal */
  static of({ code, message, hint }: Fault): CurlyError {
    return new CurlyError(code, message, { hint });
  }

  /** @internal */
  get fault(): Fault {
    return this.#fault;
  }
}

CurlyError.prototype.name = 'CurlyError';

/** Also true for errors from another realm, such as those of Node's own modules under Jest. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

/** It never throws, though `String` does for an object without a prototype, and any getter may. */
export function messageOf(thrown: unknown): string {
  try {
    return String(isError(thrown) ? thrown.message : thrown);
  } catch {
    return 'a value that cannot be shown';
  }
}
