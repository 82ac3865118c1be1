import { CurlyError } from '../errors/curly-error';
import { kindOf, quote } from '../errors/diagnostic';
import { isMap } from '../values/is-map';
import { abandoningOnFailure, isThenable } from '../values/promises';
import { ESCAPERS, type EscaperName } from './escape/escapers';
import { filterCssValue } from './escape/style';
import { Html, toHtml } from './html';
import { interpolate } from './literal';
import { Output } from './output';
import type { Part } from './parts';
import { ANY_ELEMENT, VOID_ELEMENTS, attributeKind, spellsBooleans, type AttributeKind } from './places/policy';
import { REFUSALS } from './places/refusals';
import { write } from './write';

/** Attribute names and their values. `class` also takes lists and maps; `data`, `aria` and `style` take maps. */
export type AttributeMap = Readonly<Record<string, unknown>>;

const ESCAPER_OF: Readonly<Record<Exclude<AttributeKind, 'document' | 'style'>, EscaperName>> = {
  plain: 'attribute',
  url: 'url',
  imageUrl: 'imageUrl',
  srcset: 'srcset',
  script: 'scriptInAttribute',
  json: 'jsonInAttribute',
  animation: 'animation',
};

/** Attributes to print between those of a tag: `<input {{field_attributes}}>`. */
export function attributes(map: AttributeMap): Html {
  return abandoningOnFailure(map, () => attributesOf(ANY_ELEMENT, map));
}

/** Builds one element. Its attributes and children are escaped as they would be in a template. */
export function tag(name: string, map?: AttributeMap | null, ...children: unknown[]): Html {
  return abandoningOnFailure([map, children], () => elementOf(name, map, children));
}

function elementOf(name: string, map: AttributeMap | null | undefined, children: unknown[]): Html {
  if (typeof name !== 'string' || !/^[a-z][a-z0-9._:-]*$/i.test(name)) {
    throw new CurlyError('invalid-value', `${quote(String(name))} is not the name of an element.`, {
      hint: 'A name starts with a letter and goes on with letters, digits and dashes.',
    });
  }
  const element = name.toLowerCase();
  const isVoid = VOID_ELEMENTS.has(element);
  if (isVoid && children.length > 0) {
    throw new CurlyError('invalid-value', `<${name}> cannot have children.`, { hint: 'Put them next to it.' });
  }
  const out = new Output();
  const own = attributesOf(element, map ?? {}).output;
  out.write(own === '' ? `<${name}` : `<${name} `);
  out.append(own);
  out.write('>');
  if (isVoid) return toHtml(out);
  if (element === 'script' || element === 'style') out.append(codeOf(element, map?.type, children));
  else
    write(
      out,
      children,
      element === 'title' || element === 'textarea' ? 'attribute' : 'text',
      `A child of tag('${name}')`,
    );
  out.write(`</${name}>`);
  return toHtml(out);
}

/** The children of a script or a style, escaped for the language that its type names. */
function codeOf(element: string, type: unknown, children: unknown[]): string | readonly Part[] {
  const opening =
    typeof type === 'string' ? `<${element} type="${type.replace(/[^\w/+.;= -]/g, '_')}">` : `<${element}>`;
  const closing = `</${element}>`;
  if (children.length === 0) return '';
  const { output } = interpolate([opening, ...children.slice(1).map(() => ''), closing], children);
  if (typeof output === 'string') return output.slice(opening.length, -closing.length);
  const last = output.length - 1;
  return output.map((part, index) =>
    typeof part === 'string'
      ? part.slice(index === 0 ? opening.length : 0, index === last ? -closing.length : undefined)
      : part,
  );
}

function attributesOf(element: string, map: AttributeMap): Html {
  if (!isMap(map)) {
    throw new CurlyError('invalid-value', `Attributes were given as ${kindOf(map)}.`, {
      hint: "Give an object of names and values, or null before children: tag('b', null, 'text').",
    });
  }
  const out = new Output();
  let gap = '';
  for (const [name, value] of Object.entries(map).flatMap(expand)) {
    if (!/^[a-z_:@][\w:.@-]*$/i.test(name)) {
      throw new CurlyError('invalid-value', `${quote(name)} is not the name of an attribute.`, {
        hint: 'A name is made of letters, digits and the characters - _ : . @',
      });
    }
    const lowerName = name.toLowerCase();
    const isSwitch = typeof value === 'boolean' && !spellsBooleans(lowerName);
    if (value === null || value === undefined || (isSwitch && !value)) continue;
    out.write(gap + name);
    gap = ' ';
    if (isSwitch) continue;
    out.write('="');
    writeValue(out, attributeKind(element, lowerName), name, value);
    out.write('"');
  }
  return toHtml(out, 'attributes');
}

function writeValue(out: Output, kind: AttributeKind, name: string, value: unknown): void {
  const subject = `The attribute ${quote(name)}`;
  if (value instanceof Html && value.place === 'anywhere') return out.append(value.output);
  if (kind === 'document') throw new CurlyError('unsafe-place', REFUSALS.document.message, REFUSALS.document);
  if (kind !== 'style') return write(out, value, ESCAPER_OF[kind], subject);
  write(out, isThenable(value) ? value.then(declarations) : declarations(value), 'attribute', subject);
}

/** Spreads the `data` and `aria` maps, and joins a class list. */
function expand([name, value]: [string, unknown]): Array<[string, unknown]> {
  if (name === 'class' && (Array.isArray(value) || isMap(value))) {
    const spaced = classNames(value)
      .flatMap((one) => [' ', one])
      .slice(1);
    return spaced.length > 0 ? [[name, spaced]] : [];
  }
  if ((name !== 'data' && name !== 'aria') || !isMap(value)) return [[name, value]];
  return Object.entries(value).map(([key, member]) => {
    const isData = isMap(member) || Array.isArray(member);
    const spelled =
      typeof member === 'boolean' ? String(member) : isData && name === 'data' ? JSON.stringify(member) : member;
    return [
      `${name}-${name === 'aria' ? key.toLowerCase() : dashed(key)}`,
      Array.isArray(spelled) ? spelled.join(' ') : spelled,
    ];
  });
}

function classNames(value: unknown): unknown[] {
  if (Array.isArray(value)) return value.flatMap(classNames);
  if (isMap(value)) return Object.keys(value).filter((name) => value[name]);
  return value && value !== true ? [value] : [];
}

/** A style attribute from a map, or from a string of declarations, with each value checked on its own. */
function declarations(style: unknown): string {
  const pairs = isMap(style)
    ? Object.entries(style).map(([property, value]) => [property.startsWith('--') ? property : dashed(property), value])
    : String(style)
        .split(';')
        .filter((declaration) => declaration.trim() !== '')
        .map((declaration) => declaration.split(/:(.*)/s).map((side) => side.trim()));
  return pairs
    .filter(([property, value]) => (isMap(style) ? value !== null && value !== undefined && value !== false : property))
    .map(([property, value]) =>
      /^[\w-]+$/.test(String(property)) && value !== undefined ? `${property}: ${cssValue(String(value))}` : 'invalid',
    )
    .join('; ');
}

function cssValue(value: string): string {
  const [, , url] = /^url\((["']?)([^"']*)\1\)$/i.exec(value) ?? [];
  return url === undefined ? filterCssValue(value) : `url(${ESCAPERS.cssUrl.text(url, [])})`;
}

function dashed(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`).replaceAll('_', '-');
}
