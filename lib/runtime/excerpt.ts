import { flatten } from '../html/html';
import { settle, type Part } from '../html/parts';
import type { Presenter } from '../presenter/presenter';
import { exposingIn } from './capture';
import type { Body } from './contracts';
import { whenKnown } from './defer';
import type { Scope } from './scope';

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
  return whenKnown(tail, parts, scope, settle(whole), undefined, (later) => {
    const { start, end } = excerptMarks();
    const text = exposingIn(scope.stage, () => flatten(whole, { schemes: scope.render.schemes, exposes: true }));
    const pieces = text.split(start).filter((piece) => piece.includes(end));
    return later + pieces.map((piece) => piece.slice(0, piece.indexOf(end))).join('');
  });
}
