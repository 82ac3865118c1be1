import path from 'node:path';

/** How a project runs its code. */
export interface Habits {
  readonly isTypeScript: boolean;
  /** The `type` in package.json. */
  readonly type: string | undefined;
  /** Whether imports name the `.ts` file itself. */
  readonly namesSources: boolean;
  readonly isRunByNode: boolean;
}

/** Spells what differs between TypeScript, ES modules and CommonJS. */
export class Dialect {
  readonly ending: string;
  readonly isTypeScript: boolean;
  readonly usesImports: boolean;
  readonly #importEnding: string;
  /** Node takes no `import` in a `.ts` file of a CommonJS package. Our files are then `.mts`, and the app requires them. */
  readonly #appRequires: boolean;

  constructor({ isTypeScript, type, namesSources, isRunByNode }: Habits) {
    this.isTypeScript = isTypeScript;
    this.usesImports = isTypeScript || type === 'module';
    this.#appRequires = isTypeScript && isRunByNode && type === 'commonjs';
    this.ending = this.#appRequires ? '.mts' : isTypeScript ? '.ts' : '.js';
    this.#importEnding = isTypeScript && namesSources ? this.ending : type === 'module' ? '.js' : '';
  }

  /** Text that only TypeScript gets. */
  typed(text: string): string {
    return this.isTypeScript ? text : '';
  }

  /** `binding` is a name, or names in braces. */
  import(binding: string, from: string): string {
    return this.usesImports ? `import ${binding} from '${from}';` : `const ${binding} = require('${from}');`;
  }

  /** An import for the user to add to a file of their own. */
  importInApp(binding: string, from: string): string {
    if (!this.#appRequires) return this.import(binding, from);
    return `const ${binding} = require('${from}')${binding.startsWith('{') ? '' : '.default'};`;
  }

  /** How one file names another. Both are given without an ending. */
  specifier(from: string, to: string): string {
    const relative = path.relative(path.dirname(from), to).split(path.sep).join('/');
    return `${relative.startsWith('.') ? '' : './'}${relative}${this.#importEnding}`;
  }

  defaultClass(declaration: string): string {
    return this.usesImports ? `export default ${declaration}\n` : `module.exports = ${declaration};\n`;
  }

  exportConstant(name: string, value: string): string {
    return `${this.usesImports ? 'export const ' : 'exports.'}${name} = ${value};`;
  }

  exportDefault(name: string): string {
    return this.usesImports ? `export default ${name};` : `module.exports = ${name};`;
  }
}

export function classOf(name: string, base: string): string {
  return `class ${name} extends ${base} {}`;
}

/** A string as code. */
export function literal(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** Paragraphs of a file, without those that are empty. */
export function sourceOf(...paragraphs: ReadonlyArray<string | readonly string[]>): string {
  const texts = paragraphs.map((paragraph) => [paragraph].flat().filter(Boolean).join('\n').trimEnd());
  return `${texts.filter(Boolean).join('\n\n')}\n`;
}
