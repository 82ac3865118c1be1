import type { ErrorCode } from './codes';
import type { Source, Span } from './source';

/** One fault or warning. Lines and columns count from 1. */
export interface Diagnostic {
  code: ErrorCode;
  severity: 'error' | 'warning';
  message: string;
  file: string;
  line: number;
  column: number;
  hint?: string;
  /** The line at fault, with carets under the place. */
  excerpt?: string;
}

/** A fault that has yet to be given a place. */
export interface Fault {
  code: ErrorCode;
  message: string;
  hint?: string;
}

/** Where each diagnostic came from, for the error page, which shows more than its excerpt. */
export const placesOfDiagnostics = new WeakMap<Diagnostic, { readonly source: Source; readonly span: Span }>();

export function diagnose(around: Source, span: Span, { code, message, hint }: Fault): Diagnostic {
  const { source = around } = span;
  const diagnostic: Diagnostic = {
    code,
    severity: 'error',
    message,
    file: source.file,
    ...source.positionOf(span.start),
    ...(hint === undefined ? {} : { hint }),
    excerpt: source.excerpt(span),
  };
  placesOfDiagnostics.set(diagnostic, { source, span });
  return diagnostic;
}

/** For a fault of a file as a whole. */
export function diagnoseFile(file: string, { code, message, hint }: Fault): Diagnostic {
  return { code, severity: 'error', message, file, line: 1, column: 1, ...(hint === undefined ? {} : { hint }) };
}

export function formatDiagnostic({ code, severity, message, file, line, column, hint, excerpt }: Diagnostic): string {
  const heading = `${file}:${line}:${column} ${code}${severity === 'warning' ? ' (warning)' : ''}\n${message}`;
  const detail = [excerpt && `\n${excerpt}`, hint?.replace(/^/gm, '  ')].filter(Boolean);
  return [heading, ...detail].join('\n');
}

const MOST_FAULTS = 200;

/** Gathers the faults of one source, each once. It is capped so that a file of noise costs little. */
export class Report {
  readonly #found = new Map<string, Diagnostic>();

  constructor(readonly source: Source) {}

  get isFull(): boolean {
    return this.#found.size >= MOST_FAULTS;
  }

  get diagnostics(): Diagnostic[] {
    return [...this.#found.values()].sort((a, b) => a.line - b.line || a.column - b.column);
  }

  add(span: Span, code: ErrorCode, message: string, hint?: string): void {
    const key = `${this.#placeOf(span)} ${code} ${message}`;
    if (this.isFull || this.#found.has(key)) return;
    this.#found.set(key, diagnose(this.source, span, { code, message, hint }));
  }

  warn(span: Span, code: ErrorCode, message: string, hint?: string): void {
    // Warnings may take only half of the room, or enough of them could hide a fault.
    if (this.#found.size >= MOST_FAULTS / 2) return;
    this.#found.set(`${this.#placeOf(span)} ${code}`, {
      ...diagnose(this.source, span, { code, message, hint }),
      severity: 'warning',
    });
  }

  /** Takes over what another report has gathered. */
  adopt(diagnostics: readonly Diagnostic[]): void {
    for (const one of diagnostics)
      if (!this.isFull) this.#found.set(`${one.file}:${one.line}:${one.column} ${one.message}`, one);
  }

  addWithoutPlace(fault: Fault): void {
    this.#found.set(fault.code, diagnoseFile(this.source.file, fault));
  }

  addFault(span: Span, { code, message, hint }: Fault): void {
    this.add(span, code, message, hint);
  }

  #placeOf({ source = this.source, start }: Span): string {
    return `${source.file}:${start}`;
  }
}

/** Quotes a name for a message, cut short where input made it long. */
export function quote(name: string): string {
  const shown = name.length > 80 ? `${name.slice(0, 77)}...` : name;
  return `\`${shown.replace(/\p{Cc}/gu, ' ')}\``;
}

/** Says what kind of thing a value is, without showing data that may be private. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === 'string' && name !== '' && name !== 'Object' ? `an instance of ${name}` : 'an object';
}
