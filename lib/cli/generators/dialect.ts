import path from 'node:path';

/** Spells what differs between TypeScript, ES modules and CommonJS. */
export class Dialect {
  readonly ending: string;

  constructor(
    readonly isTypeScript: boolean,
    private readonly isModulePackage: boolean,
  ) {
    this.ending = isTypeScript ? '.ts' : '.js';
  }

  get usesImports(): boolean {
    return this.isTypeScript || this.isModulePackage;
  }

  /** Text that only TypeScript gets. */
  typed(text: string): string {
    return this.isTypeScript ? text : '';
  }

  /** `binding` is a name, or names in braces. */
  import(binding: string, from: string): string {
    return this.usesImports ? `import ${binding} from '${from}';` : `const ${binding} = require('${from}');`;
  }

  /** How one file names another. Both are given without an ending. */
  specifier(from: string, to: string): string {
    const relative = path.relative(path.dirname(from), to).split(path.sep).join('/');
    return `${relative.startsWith('.') ? '' : './'}${relative}${this.isModulePackage ? '.js' : ''}`;
  }

  defaultClass(declaration: string): string {
    return this.usesImports ? `export default ${declaration}\n` : `module.exports = ${declaration};\n`;
  }

  exportDefault(name: string): string {
    return this.usesImports ? `export default ${name};` : `module.exports = ${name};`;
  }
}

/** A method of a class. `type` is its result's. */
export function method(dialect: Dialect, name: string, type: string, statement: string): string {
  return `  ${name}()${dialect.typed(`: ${type}`)} {\n    ${statement}\n  }`;
}

export function titleHook(dialect: Dialect, title: string): string {
  return method(dialect, `${dialect.typed('override ')}setup`, 'void', `this.contentFor('title', ${title});`);
}

export function classOf(name: string, base: string, members: readonly string[]): string {
  return `class ${name} extends ${base} {${members.length > 0 ? `\n${members.join('\n\n')}\n` : ''}}`;
}

/** Paragraphs of a file, without those that are empty. */
export function sourceOf(...paragraphs: ReadonlyArray<string | readonly string[]>): string {
  const texts = paragraphs.map((paragraph) => [paragraph].flat().filter(Boolean).join('\n').trimEnd());
  return `${texts.filter(Boolean).join('\n\n')}\n`;
}
