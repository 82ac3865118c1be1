import { Html, append, flatten } from '../../html/html';
import { Fills, Hole, fillsIn, settle, type Part } from '../../html/parts';
import type { Presenter } from '../../presenter/presenter';
import { ignore } from '../../values/promises';
import type { Body } from '../contracts';
import { whenKnown } from '../defer';
import type { Scope } from '../scope';

let marks: { readonly start: string; readonly end: string } | undefined;

/** Words that no escaper changes, and that no value can hold, since they are random and never printed. */
export function excerptMarks(): NonNullable<typeof marks> {
  const word = (): string => (require('node:crypto') as typeof import('node:crypto')).randomBytes(16).toString('hex');
  return (marks ??= { start: word(), end: word() });
}

/** Renders a body, and appends the marked pieces of its output. */
export function excerpt(
  tail: string,
  parts: Part[],
  scope: Scope,
  presenter: Presenter | undefined,
  item: unknown,
  body: Body,
): string {
  const whole: Part[] = [];
  whole.push(body('', whole, scope, presenter, item));
  return whenKnown(tail, parts, scope, settle(whole), undefined, (later, own) => {
    const fills = fillsIn(whole);
    // A component may move its body into a block of the layout.
    const all = [...whole, ...fills.flatMap(({ value }) => (typeof value === 'string' ? [] : value.content))];
    // The text is cut last, when the page's blocks are complete, and an entry has no way to say that.
    scope.stage.capture?.forbidStoring();
    const read = (): Html => new Html(markedIn(flatten(all, scope.render)), 'anywhere');
    own.push(new Fills(fills));
    return append(later, own, new Hole({ read, expose: ignore, isEmpty: () => read().content === '' }, 'text'));
  });
}

function markedIn(text: string): string {
  const { start, end } = excerptMarks();
  const pieces = text.split(start).filter((piece) => piece.includes(end));
  return pieces.map((piece) => piece.slice(0, piece.indexOf(end))).join('');
}
