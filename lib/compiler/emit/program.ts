import { compileFunction } from 'node:vm';
import type { Site } from '../../errors/locate';
import type { Body } from '../../runtime/contracts';
import { SUPPORT } from './support';

/** Generated JavaScript, and the way to turn it into a function. */
export interface Program<Entry = Body> {
  readonly code: string;
  instantiate(): Entry;
}

/** Text as a JavaScript literal. This is the only way by which anything from a template reaches generated code. */
export function literal(text: string | undefined): string {
  if (text === undefined) return 'undefined';
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}

/** An object literal. A quoted `__proto__` key would set the prototype, and a computed one does not. */
export function objectLiteral(entries: ReadonlyArray<readonly [name: string, code: string]>): string {
  return `{${entries.map(([name, code]) => `${name === '__proto__' ? `[${literal(name)}]` : literal(name)}: ${code}`).join(', ')}}`;
}

/** Collects the functions of one template, and the objects that they refer to. */
export class Module {
  readonly #functions: string[] = [];
  readonly #constants = new Map<unknown, string>();
  readonly #sites: Site[] = [];
  readonly #support = new Set<string>();
  #names = 0;

  /** The name under which generated code can call a function of the runtime. */
  use(name: keyof typeof SUPPORT): string {
    this.#support.add(name);
    return name;
  }

  /** An expression for an object that cannot be written as source, such as a class. */
  constant(value: unknown): string {
    if (!this.#constants.has(value)) this.#constants.set(value, `k${this.#constants.size}`);
    return this.#constants.get(value)!;
  }

  site(site: Site): number {
    return this.#sites.push(site) - 1;
  }

  newName(stem: string): string {
    return `${stem}${++this.#names}`;
  }

  declare(statement: string): void {
    this.#functions.push(statement);
  }

  /** `at` holds the site of the tag being rendered, which costs next to nothing and lets an error name its line. */
  define(name: string, parameters: string, lines: readonly string[], site = -1): string {
    const body = lines.map((line) => `    ${line}\n`).join('');
    const rethrow = `throw ${this.use('locate')}(error, sites[at]);`;
    this.declare(
      `function ${name}(${parameters}) {\n  let at = ${site}, x;\n  try {\n${body}    return s;\n  } catch (error) { ${rethrow} }\n}`,
    );
    return name;
  }

  finish<Entry = Body>(entry: string): Program<Entry> {
    const constants = [...this.#constants.values()].map((name, index) => `const ${name} = constants[${index}];`);
    const code = [
      `"use strict";`,
      `const { ${[...this.#support].join(', ')} } = support;`,
      ...constants,
      ...this.#functions,
      `return ${entry};`,
    ].join('\n');
    const values = [...this.#constants.keys()];
    const sites = this.#sites;
    // Unlike `new Function`, this leaves nothing in V8's compilation cache once the template is dropped.
    return {
      code,
      instantiate: () =>
        compileFunction(code, ['support', 'constants', 'sites'], { filename: 'curly-template' })(
          SUPPORT,
          values,
          sites,
        ) as Entry,
    };
  }
}
