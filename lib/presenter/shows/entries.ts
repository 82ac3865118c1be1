import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote } from '../../errors/diagnostic';
import { isMap } from '../../values/is-map';
import { camelCase, pascalCase } from '../names';
import { isReserved } from '../reserved';

export type Compute = (value: unknown) => unknown;

/** One name that `shows` was given, with what stood beside it. */
export interface Entry<Class> {
  readonly name: string;
  readonly compute?: Compute;
  readonly list?: ReadonlyArray<Entry<Class>>;
  readonly Class?: Class;
}

const NAME = /^[\p{L}\p{N}\p{M}_$-]+$/u;

/** Reads the arguments of `shows`. */
export function readEntries<Class>(
  given: readonly unknown[],
  isPresenter: (value: unknown) => value is Class,
): Array<Entry<Class>> {
  try {
    return readList(given, isPresenter, []);
  } catch (error) {
    // From a list deep inside, the stack would end before it came to the call, which is the place of the fault.
    if (error instanceof CurlyError) Error.captureStackTrace(error, readEntries);
    throw error;
  }
}

function readList<Class>(
  given: readonly unknown[],
  isPresenter: (value: unknown) => value is Class,
  path: readonly string[],
): Array<Entry<Class>> {
  const refuse = (problem: string, hint: string): CurlyError => {
    const where = path.length === 0 ? '' : `, in the list for ${quote(path.join('.'))},`;
    return new CurlyError('invalid-presenter', `shows()${where} ${problem}.`, { hint });
  };
  const entryFor = (name: string, beside: unknown): Entry<Class> => {
    if (isPresenter(beside)) return { name, Class: beside };
    if (Array.isArray(beside)) return { name, list: readList(beside, isPresenter, [...path, name]) };
    if (typeof beside === 'function' && !isClass(beside)) return { name, compute: beside as Compute };
    const kind = typeof beside === 'function' ? 'a class that is no presenter' : kindOf(beside);
    throw refuse(`was given ${kind} for ${quote(name)}`, besideHint(name, beside));
  };
  const entries = Array.from(given).flatMap((one, index): Array<Entry<Class>> => {
    if (typeof one === 'string') return [{ name: one }];
    if (isMap(one)) return Object.entries(one).map(([name, beside]) => entryFor(name, beside));
    throw refuse(`was given ${kindOf(one)} where a name belongs`, strayHint(one, given[index - 1]));
  });
  const seen = new Set<string>();
  for (const { name } of entries) {
    if (!NAME.test(name)) throw refuse(`was given ${quote(name)}, which is not a name`, nameHint(name));
    if (isReserved(name)) {
      const holder = path.length === 0 ? 'props' : 'value';
      const declared = path.length === 0 ? `Declare it with presents('${name}'), and show` : 'Show';
      const hint = `${declared} it under another name: { the${pascalCase(name.replace(/^_+|_+$/g, ''))}: (${holder}) => ${holder}.${name} }.`;
      throw refuse(`was given ${quote(name)}, which is reserved`, hint);
    }
    if (seen.has(name))
      throw refuse(`was given ${quote(name)} twice`, 'Keep one. A name with a list is shown by itself too.');
    seen.add(name);
  }
  return entries;
}

function isClass(code: unknown): boolean {
  return /^class\b(?!\s*\()/.test(Function.prototype.toString.call(code));
}

function nameHint(name: string): string {
  const words = name.split(/[^\p{L}\p{N}\p{M}_$-]+/u).filter(Boolean);
  if (words.length === 0) return "Write shows('title').";
  if (words.length === 1) return `Write '${words[0]}'. A mark such as ? belongs in the template.`;
  if (!/[.:]/.test(name)) return `Give each name by itself: '${words.join("', '")}'.`;
  const nested = words.slice(0, -1).reduceRight((inner, word) => `{ ${word}: [${inner}] }`, `'${words.at(-1)}'`);
  return `Write ${nested}, and {{${words.join(':')}}} in the template.`;
}

function strayHint(stray: unknown, before: unknown): string {
  const name = typeof before === 'string' ? before : 'name';
  if (typeof stray === 'function') return `Put it under its name: { ${name}: ${stray.name || '(value) => …'} }.`;
  if (!Array.isArray(stray)) return "Write shows('heading', { book: ['title'] }).";
  const names = stray.map((one) => (typeof one === 'string' ? `'${one}'` : '…')).join(', ');
  return `Leave out the brackets, as in ${names || "'title'"}. For the members of a value, write { ${name}: [${names}] }.`;
}

function besideHint(name: string, beside: unknown): string {
  if (typeof beside === 'string')
    return `Write { ${name}: ['${beside}'] } for a member of it, or { ${name}: (value) => value.${beside} } to rename.`;
  if (beside === undefined)
    return `If two files import each other, list '${name}' alone, and write static get nested() { return { ${camelCase(name)}: … }; }.`;
  if (typeof beside === 'object' && beside !== null && ('isRequired' in beside || '~standard' in beside))
    return `Declare it first: presents({ ${name}: … }).shows('${name}').`;
  if (isMap(beside)) return `Put it in a list: { ${name}: [{ ${Object.keys(beside)[0] ?? 'name'}: … }] }.`;
  return `Give a list of members, a subclass of Presenter or a function. To show it as it is, write '${name}' alone.`;
}
