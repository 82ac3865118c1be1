import { compileFunction } from 'node:vm';
import { ESCAPERS, type EscaperName } from '../../html/escape/escapers';
import * as SUPPORT from './support';

/** Text as a JavaScript literal. This is the only way by which anything from a template reaches generated code. */
export function literal(text: string | undefined): string {
  if (text === undefined) return 'undefined';
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}

/** An object literal. A quoted `__proto__` key would set the prototype, and a computed one does not. */
export function objectLiteral(entries: ReadonlyArray<readonly [name: string, code: string]>): string {
  return `{${entries.map(([name, code]) => `${name === '__proto__' ? `[${literal(name)}]` : literal(name)}: ${code}`).join(', ')}}`;
}

/** Each level of nesting copies the lines that it indents, so a long body is left as it is. */
const MOST_LINES_INDENTED = 100;

export function indented(lines: readonly string[]): readonly string[] {
  return lines.length > MOST_LINES_INDENTED ? lines : lines.map((line) => `  ${line}`);
}

/** Generated JavaScript: the functions of one template, and the objects that they refer to. */
export class Program {
  readonly #declarations: string[] = [];
  readonly #constants = new Map<unknown, string>();
  readonly #support = new Set<string>();
  readonly #escapers = new Set<string>();
  readonly #counts = new Map<string, number>();

  /** The name under which generated code can call a function of the runtime. */
  use(name: keyof typeof SUPPORT): string {
    this.#support.add(name);
    return name;
  }

  escaper(name: EscaperName): string {
    this.#escapers.add(name);
    return `${name}Escaper`;
  }

  /** A name for an object that cannot be written as source, such as a class. No stem comes from a template. */
  constant(value: unknown, stem: string): string {
    if (!this.#constants.has(value)) this.#constants.set(value, this.newName(stem));
    return this.#constants.get(value)!;
  }

  newName(stem: string): string {
    const count = (this.#counts.get(stem) ?? 0) + 1;
    this.#counts.set(stem, count);
    return `${stem}${count}`;
  }

  declare(...lines: string[]): void {
    this.#declarations.push(lines.join('\n'));
  }

  /** The source of a function that gives `result`. */
  code(result: string): string {
    const header = [
      '"use strict";',
      `const { ${[...this.#support].join(', ')} } = support;`,
      ...[...this.#escapers].map((name) => `const ${name}Escaper = escapers[${literal(name)}];`),
      // Destructuring an array takes several times the bytecode.
      ...[...this.#constants.values()].map((name, index) => `const ${name} = constants[${index}];`),
    ];
    return `${[header.join('\n'), ...this.#declarations, `return ${result};`].join('\n\n')}\n`;
  }

  instantiate<Result>(result: string): Result {
    // Unlike `new Function`, this leaves nothing in V8's compilation cache once the template is dropped.
    const run = compileFunction(this.code(result), ['support', 'escapers', 'constants'], {
      filename: 'curly-template',
    });
    return run(SUPPORT, ESCAPERS, [...this.#constants.keys()]) as Result;
  }
}
