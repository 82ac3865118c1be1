import { flatten } from '../../html/flatten';
import { Html } from '../../html/html';
import type { Output } from '../../html/output';
import { Fills, Hole, fillsIn, partsOf, settle, type Part } from '../../html/parts';
import { RequestValue } from '../caching/holes';
import type { Render } from '../render';
import type { Scope } from '../scope';
import type { Piece } from '../unit';
import { whenKnown } from '../waiting';

let marks: { readonly start: string; readonly end: string } | undefined;

/** Words that no escaper changes, and that no value can hold, since they are random and never printed. */
export function excerptMarks(): NonNullable<typeof marks> {
  const word = (): string => (require('node:crypto') as typeof import('node:crypto')).randomBytes(16).toString('hex');
  return (marks ??= { start: word(), end: word() });
}

/** Renders a body, and prints the marked chunks of its output. */
export function printExcerpt(out: Output, scope: Scope, body: Piece): void {
  const own = out.fork();
  body(own);
  const whole = partsOf(own.finish());
  whenKnown(out, scope, settle(whole, true), undefined, (later) => {
    const fills = fillsIn(whole);
    // A component may move its body into a slot of the layout.
    const all = [...whole, ...fills.flatMap(({ value }) => (typeof value === 'string' ? [] : value.output))];
    later.add(new Fills(fills));
    later.add(new Hole(new ExcerptValue(scope.render, all), 'text'));
  });
}

/** The text is cut last, when the page's slots are complete. An entry has no way to say that, so none holds one. */
class ExcerptValue extends RequestValue {
  constructor(
    render: Render,
    private readonly whole: readonly Part[],
  ) {
    super(render);
  }

  protected peek(): Html {
    return new Html(markedIn(flatten(this.whole, this.render)), 'anywhere');
  }

  override isEmpty(): boolean {
    return (this.read() as Html).output === '';
  }
}

function markedIn(text: string): string {
  const { start, end } = excerptMarks();
  const chunks = text.split(start).filter((chunk) => chunk.includes(end));
  return chunks.map((chunk) => chunk.slice(0, chunk.indexOf(end))).join('');
}
