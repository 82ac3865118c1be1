import { SourceMap, createRequire, type SourceMapPayload } from 'node:module';
import { withoutAccessors } from './accessors';
import { warnOfSecondCopy } from './copies';
import { LegacyDecoratorFound } from './decorator-kinds';
import { HELPERS, legacyDecorators } from './legacy-decorators';
import { outlineOf, type Outline } from './outline';
import { erasesBareFields, type Tsconfig } from './project-files';

type TypeScript = typeof import('typescript');

/** What to give jiti. */
export interface Lowered {
  readonly source: string;
  readonly babel?: { plugins: unknown[] };
}

/** The source of each file whose decorators have turned out to be legacy, though no tsconfig.json says so. */
const foundLegacy = new Map<string, string>();
/** The files that `typescript` has compiled, and so has moved the lines of. */
const rewritten = new Map<string, { source: string; map: SourceMap }>();

/** jiti reads only `paths`. This settles beforehand what else in tsconfig.json changes the meaning of a class. */
export function lowered(source: string, file: string, tsconfig: Tsconfig | undefined): Lowered {
  const settled = withFieldsAndDecorators(source, file, tsconfig);
  return { ...settled, source: withoutAccessors(settled.source) };
}

function withFieldsAndDecorators(source: string, file: string, tsconfig: Tsconfig | undefined): Lowered {
  rewritten.delete(file);
  const erases = erasesBareFields(tsconfig);
  if (!erases && !source.includes('@')) return { source };
  const { decorators, bareFields } = outlineOf(source);
  // Blanks keep every line and column where it was.
  const erased = (erases ? bareFields : []).reduce(
    (text, { start, end }) =>
      `${text.slice(0, start)};${text.slice(start + 1, end).replace(/./g, ' ')}${text.slice(end)}`,
    source,
  );
  if (decorators.length === 0) return { source: erased };
  const babel = { plugins: [legacyDecorators(erases)] };
  if (tsconfig?.options.experimentalDecorators || decorators.some(({ isOnParameter }) => isOnParameter))
    return { source: erased, babel };
  const ts = foundLegacy.get(file) === source ? undefined : typescriptFor(file);
  if (!ts) return { source: calledThrough('asLegacy', erased, file, decorators), babel };
  const { outputText, sourceMapText } = ts.transpileModule(calledThrough('asStandard', source, file, decorators), {
    fileName: file,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext,
      useDefineForClassFields: !erases,
      sourceMap: true,
    },
  });
  rewritten.set(file, { source, map: new SourceMap(JSON.parse(sourceMapText!) as SourceMapPayload) });
  return { source: outputText };
}

/** Whether this error has shown that a file is to be lowered in another way, so that loading is worth another try. */
export function learnFrom(error: unknown): boolean {
  if (!(error instanceof LegacyDecoratorFound)) return false;
  const source = rewritten.get(error.file)?.source;
  if (source === undefined || foundLegacy.get(error.file) === source) return false;
  foundLegacy.set(error.file, source);
  warnOfSecondCopy(
    error.file,
    'Its decorators are of the older kind, so set `experimentalDecorators` in tsconfig.json.',
  );
  return true;
}

/** Makes an error name lines of the source. Code that the compiler has added has none. */
export function restoreLines(error: unknown): void {
  for (const key of ['stack', 'message'] as const) {
    const given = (error as Partial<Error> | undefined)?.[key];
    if (typeof given !== 'string') continue;
    let text = given;
    for (const [file, { map }] of rewritten) {
      const [head, ...tails] = text.split(file);
      const restore = (_: string, line: string): string => {
        const entry = map.findEntry(Number(line) - 1, Infinity);
        return 'originalLine' in entry && entry.generatedLine === Number(line) - 1 ? `:${entry.originalLine + 1}` : '';
      };
      text = [head, ...tails.map((tail) => tail.replace(/^:(\d+)(?::\d+)?/, restore))].join(file);
    }
    if (text !== given) Reflect.set(error as Error, key, text);
  }
}

function calledThrough(helper: string, source: string, file: string, decorators: Outline['decorators']): string {
  const edits = decorators.flatMap(({ start, end, receiver }) => [
    { at: start + 1, text: `(${HELPERS}.${helper}(${JSON.stringify(file)}, ` },
    { at: end, text: `, ${receiver ?? 'void 0'}))` },
  ]);
  return edits
    .sort((a, b) => b.at - a.at)
    .reduce((all, { at, text }) => all.slice(0, at) + text + all.slice(at), source);
}

function typescriptFor(file: string): TypeScript | undefined {
  try {
    const ts = createRequire(file)('typescript') as TypeScript;
    return 'transpileModule' in ts && parseInt(ts.version) >= 5 ? ts : undefined;
  } catch {
    return undefined;
  }
}
