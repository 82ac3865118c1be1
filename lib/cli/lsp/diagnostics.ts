import path from 'node:path';
import type { Diagnostic as Shown, Range } from 'vscode-languageserver';
import type { View } from '../../compiler/view';
import { checkViews, inOrder } from '../../engine/check/check';
import { escapePattern } from '../../engine/check/presenter-place';
import type { Diagnostic } from '../../errors/diagnostic';
import { whenLoaded } from '../../loading/loading';
import { isTemplateFile } from '../../loading/view-names';
import { AT_START } from './messages';
import { sourceIn, type OpenView } from './open-view';

const SEVERITY = { error: 1, warning: 2, information: 3 } as const;
/** One is enough to tell a partial from a page. Each costs a presenter. */
const MOST_CALLERS = 5;

/** What `curly check` says of a template, and of its presenters. */
export async function diagnosticsOf(open: OpenView): Promise<Shown[]> {
  const { pages, view } = open;
  const among = async (views: readonly View[]): Promise<Diagnostic[]> => {
    await whenLoaded(() => views.map((one) => one.diagnostics));
    return inOrder(await checkViews(pages, views));
  };
  const isOwn = ({ file }: Diagnostic): boolean => file === view.source.file;
  const alone = await among([view]);
  const dependsOnCallers = view.takesData || alone.some((one) => isOwn(one) && !view.diagnostics.includes(one));
  const found = dependsOnCallers ? await among([view, ...(await whenLoaded(() => callersOf(open)))]) : alone;
  return [...found.filter(isOwn).map(shown), ...alone.filter(({ file }) => !isTemplateFile(file)).map(fromPresenter)];
}

/** Their text is searched first, so that the rest of the project need not be loaded. */
function callersOf(open: OpenView): View[] {
  const { pages, view } = open;
  const stem = path.posix.basename(view.name.replace(/\/index$/, '')).replace(/^_|\..*/g, '');
  const mention = new RegExp(`(?:\\{\\{|["'])\\s*[<>]\\s*(?:\\*|(?:[^\\s{}]*/)?_?${escapePattern(stem)}[\\s}"'./])`);
  const callers: View[] = [];
  for (const found of pages.library.allFiles) {
    if (callers.length === MOST_CALLERS) break;
    if (found.file === open.file || !mention.test(sourceIn(open, found.file).text)) continue;
    const other = pages.library.inFile(found);
    const { includes, parents } = other.analysis;
    const mayChoose = view.takesData && /\{\{\s*[<>]\s*\*/.test(other.source.text);
    if (mayChoose || parents.includes(view) || includes.some((one) => one.view === view)) callers.push(other);
  }
  return callers;
}

export function shown(diagnostic: Diagnostic): Shown {
  const { code, severity, message, hint } = diagnostic;
  const text = hint === undefined ? message : `${message}\n${hint}`;
  return { range: rangeOf(diagnostic), severity: SEVERITY[severity], code, source: 'curly', message: text };
}

/** The editor may not have that file open, so its fault stands at the top of the template. */
function fromPresenter(diagnostic: Diagnostic): Shown {
  const own = shown(diagnostic);
  const location = { uri: path.resolve(diagnostic.file), range: own.range };
  return {
    ...own,
    range: AT_START,
    message: `${diagnostic.file}:${diagnostic.line}: ${own.message}`,
    relatedInformation: [{ location, message: diagnostic.message }],
  };
}

export function notice(message: string, isFault: boolean): Shown {
  return { range: AT_START, severity: isFault ? SEVERITY.error : SEVERITY.information, source: 'curly', message };
}

function rangeOf({ line, column, excerpt = '' }: Diagnostic): Range {
  const width = /\^*$/.exec(excerpt)![0].length;
  return { start: { line: line - 1, character: column - 1 }, end: { line: line - 1, character: column - 1 + width } };
}
