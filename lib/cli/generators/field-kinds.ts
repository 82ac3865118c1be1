/** What a scaffold writes for one kind of field. */
export interface Kind {
  /** Its type in a record. */
  readonly type: string;
  /** Its control in the form, from the attribute that names it and the tag of its value. */
  control(name: string, tag: string): string;
  /** Code that is true of a wrong text, from the code of that text and of the choices; and what to say then. */
  readonly fault?: readonly [test: (text: string, choices: string) => string, remedy: string];
}

const input =
  (attributes: string): Kind['control'] =>
  (name, tag) =>
    `<input ${attributes}${name} value="${tag}">`;

export const NUMBER = 'number | null';

export const KINDS = {
  string: { type: 'string', control: input('') },
  text: { type: 'string', control: (name, tag) => `<textarea ${name}>${tag}</textarea>` },
  integer: {
    type: NUMBER,
    control: input('type="number" '),
    fault: [(text) => `!Number.isSafeInteger(Number(${text}))`, 'must be a whole number'],
  },
  number: {
    type: NUMBER,
    control: input('type="number" step="any" '),
    fault: [(text) => `!Number.isFinite(Number(${text}))`, 'must be a number'],
  },
  date: {
    type: 'string',
    control: input('type="date" '),
    fault: [(text) => `${text} !== '' && new Date(${text}).toJSON()?.slice(0, 10) !== ${text}`, 'must be a date'],
  },
  boolean: { type: 'boolean', control: (name, tag) => `<input type="checkbox" ${name} checked="${tag}">` },
  select: {
    type: 'string',
    control: (name, tag) => `<select ${name}>${tag}</select>`,
    fault: [(text, choices) => `!${choices}.includes(${text})`, 'must be one of the choices'],
  },
} satisfies Record<string, Kind>;
