// The looks of a class are what a minifier leaves alone: the names of its own members, and the values of its statics.
import { digest } from '../../values/digest';
import type { ClassRecord } from './format';

const TELLING_STATICS = ['template', 'exposes'];

/** `statics` is a class, or what its source spells out. */
export function marksOf(statics: object): string[] {
  return TELLING_STATICS.flatMap((key) => {
    const value: unknown = Object.hasOwn(statics, key) ? Reflect.get(statics, key) : undefined;
    return [value].flat().every((one) => typeof one === 'string') ? digest(JSON.stringify([key, value])) : [];
  });
}

/** The records that a class with these own members and marks may have come from. */
export function lookalikes(
  records: readonly ClassRecord[],
  members: readonly string[],
  marks: readonly string[],
): ClassRecord[] {
  return records.filter(
    (record) =>
      record.members.every(([name]) => members.includes(name)) &&
      members.every((name) => mentions(record, name)) &&
      (record.marks ?? []).every((mark) => marks.includes(mark)),
  );
}

/** A `.d.ts` file does not say whether a private member is a method, so one may be among the hidden only. */
export function mentions({ members, hidden }: ClassRecord, member: string): boolean {
  return members.some(([name]) => name === member) || hidden.some(([name]) => name === member);
}
