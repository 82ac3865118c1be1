import { CurlyError } from '../errors/curly-error';
import { quote } from '../errors/diagnostic';
import { abandoningOnFailure } from '../values/promises';
import { attributesOf, type AttributeMap } from './attributes';
import { toHtml, type Html } from './html';
import { interpolate } from './literal';
import { Output } from './output';
import type { Part } from './parts';
import { VOID_ELEMENTS } from './places/policy';
import { write, writeWholeUrl } from './write';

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
  else {
    const dropsLineBreak = element === 'pre' || element === 'listing' || element === 'textarea';
    const content = dropsLineBreak ? out.fork() : out;
    const escaper = element === 'title' || element === 'textarea' ? 'attribute' : 'text';
    write(content, children, escaper, `A child of tag('${name}')`);
    if (dropsLineBreak) writeWholeUrl(out, content, 'firstLine');
  }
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
