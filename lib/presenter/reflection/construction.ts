import { isDeclaration, type PresenterClass } from '../presenter';
import { parseClass, type SyntaxNode } from './babel';
import { lineageOf } from './statics';

/** Whether `new` does nothing for this class but set `props` and `context`: it has no constructor, field or `#member`. */
export function isOnlyMethods(Class: PresenterClass): boolean {
  return lineageOf(Class).every((one) => isDeclaration(one) || membersOf(one)?.every(addsNothingToInstances));
}

function membersOf(Class: PresenterClass): SyntaxNode[] | undefined {
  return (parseClass(Class)?.body as SyntaxNode | undefined)?.body as SyntaxNode[] | undefined;
}

function addsNothingToInstances({ type, kind, static: isStatic }: SyntaxNode): boolean {
  return isStatic || type === 'StaticBlock' || (type === 'ClassMethod' && kind !== 'constructor');
}
