import path from 'node:path';
import { formatDiagnostic, type Diagnostic } from '../errors/diagnostic';
import { nearest } from '../loading/modules/project-files';
import { relativeWithin } from '../loading/snapshot';
import type { Paint } from './terminal';

export const REPORTS = {
  text: (diagnostics, paint) => diagnostics.map((one) => `${coloured(one, paint)}\n\n`).join(''),
  json: (diagnostics) => `${JSON.stringify(diagnostics, undefined, 2)}\n`,
  github: (diagnostics) => diagnostics.map((one) => `${annotation(one)}\n`).join(''),
} satisfies Record<string, (diagnostics: readonly Diagnostic[], paint: Paint) => string>;

function coloured(diagnostic: Diagnostic, paint: Paint): string {
  const colour = diagnostic.severity === 'error' ? 'red' : 'yellow';
  return formatDiagnostic(diagnostic)
    .replace(
      /^(.*?:\d+:\d+) (.*)/,
      (_, place: string, code: string) => `${paint('bold', place)} ${paint(colour, code)}`,
    )
    .replace(/^( +\| +)(\^+)$/m, (_, gutter: string, carets: string) => gutter + paint(colour, carets));
}

/** GitHub reads a path from the top of the repository, wherever the step ran. A checkout may lack `.git`. */
function inRepository(file: string): string {
  const git = nearest(process.cwd(), '.git');
  const root = git ? path.dirname(git) : process.env.GITHUB_WORKSPACE;
  return (root && relativeWithin(root, path.resolve(file))) || file;
}

/** A workflow command of GitHub Actions. */
function annotation({ severity, file, line, column, code, message, hint }: Diagnostic): string {
  const encode = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const real = file.replace(/ \(static template\)$/, '');
  // The lines of a static template are not those of its file.
  const place = real === file ? `,line=${line},col=${column}` : '';
  const text = [message, hint].filter(Boolean).join('\n');
  return `::${severity} file=${encode(inRepository(real), /[%\r\n:,]/g)}${place},title=${code}::${encode(text, /[%\r\n]/g)}`;
}
