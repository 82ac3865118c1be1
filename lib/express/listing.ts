import type { Source, Span } from '../errors/source';
import type { Html } from '../html/html';
import { html } from '../html/literal';

const LINES_AROUND = 3;
/** Of a line, and on each side of the fault. A minified line would push the fault off the screen. */
const MOST_CHARACTERS = 160;

/** The lines around a fault, with the fault marked. They wrap, since carets below a line would need it unbroken. */
export function listing(source: Source, span: Span): Html {
  const { line, column } = source.positionOf(span.start);
  const lines = source.text.split(/\r\n?|\n/, line + LINES_AROUND);
  if (lines.length > line && lines.at(-1) === '') lines.pop();
  const first = Math.max(1, line - LINES_AROUND);
  const rows = lines.slice(first - 1).map((text, index) => {
    const isAtFault = first + index === line;
    const shown = isAtFault ? marked(text, column - 1, span.end - span.start) : startOf(text);
    return html`<div class="${isAtFault ? 'at-fault' : ''}"><span class="quiet">${first + index}</span><code>${shown}</code></div>`;
  });
  return html`<div class="listing">${rows}</div>`;
}

function marked(text: string, start: number, length: number): Html {
  const end = start + Math.min(length, MOST_CHARACTERS);
  const before = start > MOST_CHARACTERS ? `…${text.slice(start - MOST_CHARACTERS, start)}` : text.slice(0, start);
  return html`${before}<mark>${text.slice(start, end)}</mark>${startOf(text.slice(end))}`;
}

function startOf(text: string): string {
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}
