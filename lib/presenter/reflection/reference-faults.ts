import { quote, type Fault } from '../../errors/diagnostic';
import { closest, listOf } from '../../errors/suggest';
import { camelCase, methodNamesFor, snakeCase } from '../names';
import { isReserved } from '../reserved';
import { pathOfList } from '../shows/listing';
import type { Shape } from './shape';

/** How a template would spell a method: `word_count` for `wordCount`, and `admin?` for `isAdmin`. */
export function spellingOf(member: string): string {
  const predicate = /^(?:is|has)(\p{Lu}.*)/u.exec(member);
  const snake = snakeCase(predicate?.[1] ?? member);
  if (!methodNamesFor(snake, predicate !== null).includes(member)) return member;
  return predicate ? `${snake}?` : snake;
}

/** Why a name finds no member. `identifier` is what followed it after a dot, and `file` is the presenter's. */
export function unknownReference(
  shape: Shape,
  name: string,
  isPredicate: boolean,
  identifier?: string,
  file?: string,
): Fault {
  const where = file ? ` (${file})` : '';
  const written = isPredicate ? `${name}?` : name;
  const candidates = methodNamesFor(name, isPredicate);
  const hidden = candidates.find((one) => shape.hidden.has(one) || isReserved(one));
  if (hidden !== undefined) {
    const message = `${shape.name}.${hidden} ${shape.hidden.get(hidden) ?? 'is reserved'}, so a template cannot refer to it.`;
    return {
      code: 'non-public-reference',
      message,
      hint: `Add a public method that gives what the template needs.${where}`,
    };
  }
  const message = `${shape.name} has no public method ${quote(written)}.`;
  return { code: 'unknown-reference', message, hint: remedy(shape, name, isPredicate, identifier) + where };
}

function remedy(shape: Shape, name: string, isPredicate: boolean, identifier: string | undefined): string {
  const method = camelCase(name);
  if (name === 'this') return 'Curly spells the current item {{.}}.';
  if (identifier !== undefined && shape.props.has(method)) {
    const member = identifier.split('.')[0];
    return `A dot never walks into a value. Write {{${name}:${member}}}, and add .shows({ ${method}: ['${camelCase(member)}'] }) to what the class extends.`;
  }
  if (shape.props.has(method))
    return `Props are not visible. Add .shows('${method}') to what the class extends, or write a method.`;
  if (
    /^\w{1,80}$/.test(method) &&
    new RegExp(`(?:[;{}]\\s*|this\\.)${method}\\s*=[^=]`).test(shape.code) &&
    !shape.statics.exposes
  ) {
    return `Fields are not visible, even those that hold a function. Write a method: ${method}() { … }.`;
  }
  const spellings = [...shape.members.keys()].map(spellingOf);
  const near = nearSpelling(shape, name, isPredicate);
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  const list = pathOfList(shape.Class);
  const what = list
    ? `'${method}' to the list for ${quote(list)} in shows()`
    : `the method ${methodNamesFor(method, isPredicate)[0]}()`;
  const add = `Add ${what}${identifier === undefined ? '' : `, or write {{${name}:${identifier}}} to enter a value`}.`;
  return spellings.length === 0 ? add : `${add} It has ${listOf(spellings, 12)}.`;
}

/** The member that an unknown name is most likely a slip for, as a template would spell it. */
export function nearSpelling(shape: Shape, name: string, isPredicate: boolean): string | undefined {
  return closest(isPredicate ? `${name}?` : name, [...shape.members.keys()].map(spellingOf));
}

export function notExposed(shape: Shape): Fault {
  return {
    code: 'invalid-presenter',
    message: `${shape.name} has no \`static exposes\`, so an untrusted template cannot use it.`,
    hint: "List all that such a template may refer to: static exposes = ['title'].",
  };
}
