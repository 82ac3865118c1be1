import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { isMap } from '../values/is-map';
import { abandoningOnFailure, isThenable } from '../values/promises';
import type { EscaperName } from './escape/escapers';
import { isOff } from './escape/regions';
import { isPropertyName } from './escape/style';
import { guardsData, isGuardName, type GuardName } from './guards/guards';
import { Html, LiveHtml, plainOf, toHtml } from './html';
import { Output } from './output';
import { Escaped, Pending } from './parts';
import { isUnknownDirective } from './places/frameworks';
import type { AttributeKind } from './places/kinds';
import { isBooleanAttribute, isHandler } from './places/neighbours';
import { ANY_ELEMENT, attributeKind, spellsBooleans } from './places/policy';
import { REFUSALS } from './places/refusals';
import { write, writeWholeUrl } from './write';

/** Attribute names and their values. `class` also takes lists and maps; `data`, `aria` and `style` take maps. */
export type AttributeMap = Readonly<Record<string, unknown>>;

const ESCAPER_OF: Readonly<Record<Exclude<AttributeKind, 'document' | 'style' | 'urlList' | GuardName>, EscaperName>> =
  {
    plain: 'attribute',
    url: 'url',
    imageUrl: 'imageUrl',
    srcset: 'srcset',
    script: 'scriptInAttribute',
    json: 'jsonInAttribute',
  };

/** A map that holds itself is refused later, as JSON. */
const DEEPEST_PROMISE = 4;

/** Attributes to print between those of a tag: `<input {{field_attributes}}>`. */
export function attributes(map: AttributeMap): Html {
  return abandoningOnFailure(map, () => attributesOf(elementOf(map), map));
}

/** Some attributes give their element away. */
function elementOf(map: AttributeMap): string {
  if (!isMap(map)) return ANY_ELEMENT;
  if (typeof map.rel === 'string' && /icon\b/i.test(map.rel)) return 'link';
  return 'attributeName' in map ? 'set' : ANY_ELEMENT;
}

export function attributesOf(element: string, map: AttributeMap): Html {
  if (!isMap(map)) {
    throw new CurlyError('invalid-value', `Attributes were given as ${kindOf(map)}.`, {
      hint: "Give an object of names and values, or null before children: tag('b', null, 'text').",
    });
  }
  const out = new Output();
  writeAttributes(out, element, Object.entries(map), '');
  return toHtml(out, 'attributes');
}

/** `gap` goes before the first attribute. */
function writeAttributes(out: Output, element: string, entries: Array<[string, unknown]>, gap: string): void {
  for (const [key, given] of entries) {
    if (hasPromise(given)) {
      checkedName(key);
      const [later, before] = [out.fork(), gap];
      const known = withPromisesSettled(given);
      out.add(
        new Pending(known.then((value) => (writeAttributes(later, element, [[key, value]], before), later.finish()))),
      );
      gap = ' ';
    } else
      for (const [name, value] of expand([key, given]))
        if (writeAttribute(out, element, gap, checkedName(name), value)) gap = ' ';
  }
}

export function checkedName(name: string): string {
  if (/^[a-z_:@][\w:.@-]*$/i.test(name)) return name;
  throw new CurlyError('invalid-value', `${quote(name)} is not the name of an attribute.`, {
    hint: 'A name is made of ASCII letters, digits and the characters - _ : . @',
  });
}

/** Says whether it wrote anything. */
function writeAttribute(out: Output, element: string, gap: string, name: string, value: unknown): boolean {
  const lowerName = name.toLowerCase();
  const takesWords = spellsBooleans(lowerName) || value instanceof Spelled;
  const given = value instanceof Spelled ? value.live : value;
  const isSwitch = typeof given === 'boolean' && !takesWords;
  if (given === null || given === undefined || (isSwitch && !given)) return false;
  const isBoolean = (isOff(given) || given instanceof LiveHtml) && isBooleanAttribute(element, lowerName);
  if (isBoolean && isOff(given)) return false;
  const own = given instanceof LiveHtml ? out.fork() : out;
  own.write(gap + name);
  if (isSwitch) return true;
  own.write('="');
  if (isBoolean) write(own, given, 'booleanValue', `The attribute ${quote(name)}`);
  else writeValue(own, attributeKind(element, lowerName), name, given);
  own.write('"');
  if (!(given instanceof LiveHtml)) return true;
  const decided = given.decides(own, takesWords ? 'wordAttribute' : 'switchAttribute');
  out.add(isBoolean ? new Escaped('booleanAttribute', [decided], false) : decided);
  return true;
}

/** A live member of the `data` map, whose booleans are words. */
class Spelled {
  constructor(readonly live: LiveHtml) {}
}

/** What is true and false, and what is left out, cannot be told from a promise. */
function hasPromise(value: unknown, depth = 0): boolean {
  if (depth > DEEPEST_PROMISE || (!Array.isArray(value) && !isMap(value))) return isThenable(value);
  return Object.values(value).some((member) => hasPromise(member, depth + 1));
}

async function withPromisesSettled(given: unknown): Promise<unknown> {
  // Awaiting a list first would leave the promises in it unwatched meanwhile.
  const value = isThenable(given) ? await given : given;
  if (!hasPromise(value)) return value;
  const members = await Promise.all(Object.values(value as object).map((member) => withPromisesSettled(member)));
  return Array.isArray(value)
    ? members
    : Object.fromEntries(Object.keys(value as object).map((key, index) => [key, members[index]]));
}

export function writeValue(out: Output, kind: AttributeKind, name: string, value: unknown): void {
  const subject = `The attribute ${quote(name)}`;
  if (isVerbatim(value)) return out.append(value.output);
  if (kind === 'document') throw new CurlyError('unsafe-place', REFUSALS.document.message, REFUSALS.document);
  if (kind === 'urlList' || isGuardName(kind)) {
    const pieces = out.fork();
    write(
      pieces,
      value,
      kind === 'urlList' ? 'urlListPiece' : guardsData(kind) ? 'jsonPiece' : 'attributePiece',
      subject,
    );
    return writeWholeUrl(out, pieces, kind === 'urlList' ? 'wholeUrlList' : kind);
  }
  if (kind === 'style') return writeStyle(out, value, subject);
  if (kind === 'script' && isUnknownDirective(name.toLowerCase())) return write(out, value, 'scriptGuessed', subject);
  const isAlone = kind === 'script' && isHandler(name.toLowerCase());
  write(out, value, isAlone ? 'scriptAloneInAttribute' : ESCAPER_OF[kind], subject);
}

/** Spreads the `data` and `aria` maps, and joins a class list. */
function expand([name, given]: [string, unknown]): Array<[string, unknown]> {
  const value = /^(?:style|data|aria)$/.test(name) ? plainOf(given) : given;
  if (name === 'class' && (Array.isArray(value) || isMap(value))) {
    const spaced = classNames(value)
      .flatMap((one) => [' ', one])
      .slice(1);
    return spaced.length > 0 ? [[name, spaced]] : [];
  }
  if ((name !== 'data' && name !== 'aria') || !isMap(value)) return [[name, value]];
  return Object.entries(value).map(([key, member]) => {
    const full = `${name}-${name === 'aria' ? key.toLowerCase() : dashed(key)}`;
    if (member instanceof LiveHtml) return [full, new Spelled(member)];
    const isData = isMap(member) || Array.isArray(member);
    const spelled =
      typeof member === 'boolean' ? String(member) : isData && name === 'data' ? JSON.stringify(member) : member;
    return [full, Array.isArray(spelled) ? spelled.join(' ') : spelled];
  });
}

function classNames(given: unknown): unknown[] {
  const value = plainOf(given);
  if (Array.isArray(value)) return value.flatMap(classNames);
  if (isMap(value)) return Object.keys(value).flatMap((name) => testedClass(name, plainOf(value[name])));
  return value && value !== true ? [value] : [];
}

function testedClass(name: string, test: unknown): unknown[] {
  if (typeof test === 'function') return [[name, new Html([new Escaped('testedFunction', [], false)], 'anywhere')]];
  return test ? [name] : [];
}

/** A style attribute from a map, or from a string of declarations, with each value checked on its own. */
function writeStyle(out: Output, style: unknown, subject: string): void {
  if (!isMap(style)) return write(out, String(style), 'cssBuiltDeclarations', subject);
  let gap = '';
  for (const [key, given] of Object.entries(style)) {
    const [property, value] = [key.startsWith('--') ? key : dashed(key), plainOf(given)];
    if (value === null || value === undefined || value === false) continue;
    out.write(gap);
    gap = '; ';
    if (isPropertyName(property)) {
      out.write(`${property}: `);
      write(out, isVerbatim(value) ? value : String(value), 'cssBuiltValue', subject);
    } else write(out, `${property}:`, 'css', subject);
  }
}

function isVerbatim(value: unknown): value is Html {
  return value instanceof Html && value.place === 'anywhere';
}

function dashed(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`).replaceAll('_', '-');
}
