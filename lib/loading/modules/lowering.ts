import { createRequire } from 'node:module';
import { shown } from '../snapshot';
import { outlineOf } from './outline';
import { SetupFault, erasesBareFields, type Tsconfig } from './project-files';

type TypeScript = typeof import('typescript');

/** jiti reads only `paths`. This settles beforehand what else in tsconfig.json changes the meaning of a class. */
export function lowered(source: string, file: string, tsconfig: Tsconfig | undefined): string {
  const erases = erasesBareFields(tsconfig);
  if (!erases && !source.includes('@')) return source;
  const { hasDecorators, bareFields } = outlineOf(source);
  if (hasDecorators && !tsconfig?.options.experimentalDecorators) return withStandardDecorators(source, file, erases);
  // Blanks keep every line and column where it was.
  return (erases ? bareFields : []).reduce(
    (text, { start, end }) =>
      `${text.slice(0, start)};${text.slice(start + 1, end).replace(/./g, ' ')}${text.slice(end)}`,
    source,
  );
}

/** jiti would call them as the older kind, and most would then do nothing. */
function withStandardDecorators(source: string, file: string, erases: boolean): string {
  const ts = typescriptFor(file);
  if (!ts) {
    throw new SetupFault(
      file,
      `${shown(file)} has standard decorators, and nothing here can compile them.`,
      'Install typescript 5 or 6, or run under tsx. For the older kind, set `experimentalDecorators` in tsconfig.json.',
    );
  }
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext,
    useDefineForClassFields: !erases,
  };
  return ts.transpileModule(source, { fileName: file, compilerOptions }).outputText;
}

function typescriptFor(file: string): TypeScript | undefined {
  try {
    const ts = createRequire(file)('typescript') as TypeScript;
    return 'transpileModule' in ts && parseInt(ts.version) >= 5 ? ts : undefined;
  } catch {
    return undefined;
  }
}
