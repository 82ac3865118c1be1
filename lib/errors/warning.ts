import { diagnose, formatDiagnostic, type Diagnostic, type Fault } from './diagnostic';
import type { Site } from './locate';

/** Hears of each warning at render time. What it throws fails the render. */
export type OnWarning = (warning: Diagnostic) => unknown;

/** Whether renders look out for what deserves a warning. If not, their code is generated without that. */
export function isWatchedWith(onWarning: OnWarning | undefined): boolean {
  return onWarning !== undefined || process.env.NODE_ENV !== 'production';
}

export function warningAt({ source, span }: Pick<Site, 'source' | 'span'>, fault: Fault): Diagnostic {
  return { ...diagnose(source, span, fault), severity: 'warning' };
}

const MOST_PRINTED = 10_000;

/** Of the whole process, since an app may compile the same template for each request. */
const printed = new Set<string>();

/** What becomes of a warning without an `onWarning`. */
export function printOnce(warning: Diagnostic): void {
  const text = formatDiagnostic(warning);
  if (printed.has(text)) return;
  if (printed.size >= MOST_PRINTED) printed.clear();
  printed.add(text);
  console.warn(text);
}
