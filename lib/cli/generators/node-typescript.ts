import { stripsTypes } from '../../loading/modules/host';
import type { Tsconfig } from '../../loading/modules/project-files';

const NODE_ON_TYPESCRIPT = /(?:^|[\s;&|])node\s[^;&|]*\.[mc]?ts\b/;
const PRELOAD = /\s(?:-r|--require|--import|--(?:experimental-)?loader)[\s=]+[^\s.]/;

export function allowsTsEndings(tsconfig: Tsconfig | undefined): boolean {
  return Boolean(tsconfig?.options.allowImportingTsExtensions || tsconfig?.options.rewriteRelativeImportExtensions);
}

/** Whether the project leaves its TypeScript to Node, which neither maps `.js` to `.ts` nor turns `import` into `require`. */
export function leavesTypeScriptToNode(scripts: string[], tsconfig: Tsconfig | undefined, hasLoader: boolean): boolean {
  if (scripts.some((script) => NODE_ON_TYPESCRIPT.test(script) && !PRELOAD.test(script))) return true;
  if (hasLoader || !stripsTypes()) return false;
  const { erasableSyntaxOnly, outDir } = tsconfig?.options ?? {};
  return !tsconfig || (!outDir && (Boolean(erasableSyntaxOnly) || allowsTsEndings(tsconfig)));
}
