import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { JAVASCRIPT, LAID_OPEN, hasTypes, type Address, type Addresses } from './addresses';
import { PRELUDE } from './prelude';
import { idOf, literal } from './terms';

/** The module of claims that tsc is run on, with the copies of files that it imports. */
export class Sheet {
  /** Loaders, watchers and the patterns of a tsconfig pass over a name that starts with a dot. */
  readonly #prefix = `.curly-${randomBytes(4).toString('hex')}-`;
  readonly #lines = PRELUDE.split('\n');
  readonly #lineOfClaim = new Map<string, number>();
  readonly #declared = new Set<object>();
  /** For each file to copy, the classes that the copy also exports. */
  readonly #opened = new Map<string, Set<string>>();
  /** The files that it imports by their paths. */
  readonly sources = new Set<string>();
  readonly file: string;

  constructor(
    folder: string,
    private readonly addresses: Addresses,
  ) {
    this.file = this.beside(path.join(folder, 'claims.mts'));
    for (const { file, keys } of addresses.values()) {
      if (!keys[0].startsWith(LAID_OPEN)) continue;
      this.#opened.set(file, (this.#opened.get(file) ?? new Set<string>()).add(keys[0].slice(LAID_OPEN.length)));
    }
  }

  /** A name for a file of ours. In the folder of the original, a copy resolves every import as that does. */
  beside(file: string): string {
    return path.join(path.dirname(file), this.#prefix + path.basename(file));
  }

  /** Gives the line, on which tsc reports an error unless the claim holds. */
  claim(code: string): number {
    // In a function of its own, since tsc follows each name back through all the statements before it.
    if (!this.#lineOfClaim.has(code)) this.#lineOfClaim.set(code, this.#lines.push(`(): never => ${code};`));
    return this.#lineOfClaim.get(code)!;
  }

  /** Gives the name of the type of a class, which is `never` where the class has no address. */
  declare(Class: object): string {
    const id = idOf(Class);
    if (!this.#declared.has(Class)) {
      const address = this.addresses.get(Class);
      this.#declared.add(Class);
      this.add(`type C${id} = ${address ? this.#typeAt(address) : 'never'}; declare const p${id}: Instance<C${id}>;`);
    }
    return `C${id}`;
  }

  add(line: string): void {
    this.#lines.push(line);
  }

  files(): Map<string, string> {
    const copies = [...this.#opened].filter(([file]) => this.sources.has(file));
    return new Map([
      [this.file, this.#lines.join('\n')],
      ...copies.map(([file, names]): [string, string] => [this.beside(file), copyOf(file, [...names])]),
    ]);
  }

  /** The types that a file exports and its copy declares again. With a private member, the two do not fit each other. */
  twins(): Set<string> {
    const declaration = /\bexport\s+(?:abstract\s+)?(?:class|interface|type)\s+([\w$]+)/g;
    const texts = [...this.#opened.keys()].map((file) => readFileSync(file, 'utf8'));
    return new Set(texts.flatMap((text) => Array.from(text.matchAll(declaration), ([, name]) => name)));
  }

  #typeAt({ file, keys: [first, ...rest] }: Address): string {
    const module = `import(${literal(this.#importOf(file))})`;
    const at = (type: string, key: string): string => `At<${type}, ${literal(key)}>`;
    if (first.startsWith(LAID_OPEN)) return rest.reduce(at, `${module}.${first}`);
    const isMain = first === 'default' && (rest.length === 0 || ['nested', '~blocks'].includes(rest[0]));
    return rest.reduce(at, isMain ? `Main<typeof ${module}>` : at(`typeof ${module}`, first));
  }

  #importOf(file: string): string {
    // A package may keep its types anywhere, so its name has to lead there.
    const name = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll(path.sep, '/'))?.[1];
    if (name !== undefined && !hasTypes(file)) return name;
    this.sources.add(file);
    const target = this.#opened.has(file) ? this.beside(file) : file;
    const relative = path.relative(path.dirname(this.file), target).replaceAll(path.sep, '/');
    return `./${relative.replace(/\.([mc]?)tsx?$/, '.$1js')}`;
  }
}

function copyOf(file: string, names: readonly string[]): string {
  const exported = names.map((name) =>
    JAVASCRIPT.test(file)
      ? `/** @typedef {typeof ${name}} ${LAID_OPEN}${name} */`
      : `export type ${LAID_OPEN}${name} = typeof ${name};`,
  );
  return [readFileSync(file, 'utf8'), ';', ...exported, ''].join('\n');
}
