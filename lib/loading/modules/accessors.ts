import { outlineOf } from './outline';

const KEYWORD = 'accessor';

/** jiti cannot read `accessor`, so each becomes a getter, a setter and a private field, on the line where it stood. */
export function withoutAccessors(source: string): string {
  if (!source.includes(KEYWORD)) return source;
  const lastFirst = outlineOf(source).accessors.sort((a, b) => b.key.start! - a.key.start!);
  return lastFirst.reduce((text, { key, computed, abstract, static: isStatic }, index) => {
    const start = source.lastIndexOf(KEYWORD, key.start! - KEYWORD.length);
    const end = computed ? source.indexOf(']', key.end!) + 1 : key.end!;
    const name = source.slice(start + KEYWORD.length, end);
    const [field, modifier] = [`#__accessor${index}`, isStatic ? 'static ' : ''];
    const members = `get${name}() { return this.${field}; } ${modifier}set${name}(value) { this.${field} = value; } ${modifier}${field}`;
    return text.slice(0, start) + (abstract ? name : members) + text.slice(end);
  }, source);
}
