import { isDeclaration, type PresenterClass } from '../presenter';
import { membersOf, parseClass, type SyntaxNode } from './babel';
import { lineageOf } from './statics';

/** Whether `new` does nothing for this class but set `props` and `context`: it has no constructor, field or `#member`. */
export function isOnlyMethods(Class: PresenterClass): boolean {
  return lineageOf(Class).every((one) => {
    if (isDeclaration(one)) return true;
    const parsed = parseClass(one);
    return parsed !== undefined && membersOf(parsed).every(addsNothingToInstances);
  });
}

function addsNothingToInstances({ type, kind, static: isStatic }: SyntaxNode): boolean {
  return isStatic || type === 'StaticBlock' || (type === 'ClassMethod' && kind !== 'constructor');
}
