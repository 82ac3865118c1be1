/*
 * Some attributes have a grammar of their own, in which the meaning of a value depends on all that stands before and
 * after it. There each value is written between marks. Once the attribute is complete, its guard reads the author's
 * text and spells each value for the spot that it has come to stand in.
 */
import { CurlyError } from '../../errors/curly-error';
import { quote } from '../../errors/diagnostic';
import { decodeEntities, detachFromAmpersand } from '../escape/entities';
import { escapeEntities } from '../escape/escape-text';

/** Non-characters, like those of a URL's pieces. Each says how the value after it is written. */
const OPENERS = { text: '\uFDD2', json: '\uFDD3', string: '\uFDD4' } as const;
const CLOSER = '\uFDD5';
const MARKS = /[\uFDD0-\uFDD5]/g;
const MARKED_VALUE = /([\uFDD2-\uFDD4][^\uFDD5]*)\uFDD5/;
/** Neighbouring texts are judged as the one that they add up to. */
const SEAM = /\uFDD5[\uFDD2\uFDD4]/g;

/** Stands for a value in an outline. */
export const GAP = '\uFDD5';

export interface Value {
  /** Plain text, JSON, or the inside of a string literal. */
  readonly form: keyof typeof OPENERS;
  readonly text: string;
  /** Where its gap is in the outline. */
  readonly at: number;
}

export function marked(form: Value['form'], escaped: string): string {
  return escaped === '' ? '' : OPENERS[form] + escaped + CLOSER;
}

export function withoutMarks(text: string): string {
  return text.replace(MARKS, '');
}

/** No value can carry a mark, but a browser reads the same character from its reference. */
export function withMarksAsReferences(escaped: string): string {
  return escaped.replace(MARKS, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** The value of one attribute, as a browser will read it. */
export class MarkedAttribute {
  /** The author's text, with a gap for each value. */
  readonly outline: string;
  readonly values: readonly Value[];
  /** The author's text before, between and after the values. */
  readonly texts: readonly string[];
  readonly #written: readonly string[];

  constructor(source: string) {
    const pieces = source
      .replace(/[\uFDD0\uFDD1]/g, '')
      .replace(SEAM, '')
      .split(MARKED_VALUE);
    this.#written = pieces.map(withoutMarks);
    this.texts = this.#written.filter((_, index) => index % 2 === 0).map((text) => withoutMarks(decodeEntities(text)));
    this.outline = this.texts.join(GAP);
    let at = -1;
    this.values = this.texts.slice(0, -1).map((before, index) => {
      const opener = pieces[index * 2 + 1][0];
      const form = opener === OPENERS.text ? 'text' : opener === OPENERS.json ? 'json' : 'string';
      return { form, text: decodeEntities(this.#written[index * 2 + 1]), at: (at += before.length + 1) };
    });
  }

  get given(): string[] {
    return this.values.map(({ text }) => text);
  }

  /** What a browser reads if the values are spelled so. */
  read(spellings: readonly string[] = this.given): string {
    return this.texts.map((text, index) => text + (spellings[index] ?? '')).join('');
  }

  /** The markup. The author's text, and each value that keeps its spelling, stay as they were written. */
  print(spellings: readonly string[] = this.given): string {
    let markup = this.#written[0];
    for (const [index, { form, text }] of this.values.entries()) {
      const [before, own, after] = this.#written.slice(index * 2, index * 2 + 3);
      const escaped = spellings[index] === text ? own : escapeEntities(spellings[index]);
      markup += (form === 'text' && /&[#a-z0-9]*$/i.test(before) ? detachFromAmpersand(escaped) : escaped) + after;
    }
    return markup;
  }

  /** `problem` goes on from "it". */
  refuse(problem: string, hint: string): never {
    const shorten = (text: string): string => quote(text.length > 60 ? `${text.slice(0, 60)}…` : text);
    const [given, outline] = [this.given.join(', '), this.outline.replaceAll(GAP, '…')].map(shorten);
    const where = this.outline === GAP ? 'as the whole of this attribute' : `in the attribute value ${outline}`;
    throw new CurlyError('invalid-value', `${given} cannot stand ${where}: it ${problem}.`, { hint });
  }
}

export type Guard = (attribute: MarkedAttribute, schemes: readonly string[]) => string;

export const CHECK_OR_TRUST =
  'Check what visitors give before you return it, and mark text of your own with verbatim().';
