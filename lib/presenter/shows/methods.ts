import { compileFunction } from 'node:vm';
import { ITEM } from '../reserved';
import type { Entry } from './entries';

/**
 * A subclass with a method for each entry, which reads the props, or else the item. Each class has code of its own,
 * because V8 makes a function fast only for the few kinds of object that it has seen. Names enter it as literals only.
 */
export function withMethods<Class>(Base: Class, entries: ReadonlyArray<Entry<unknown>>, readsItem: boolean): Class {
  const methods = entries.map(({ name, compute }, index) => {
    const key = JSON.stringify(name);
    return `${key}() { ${(readsItem ? itemCode : propCode)(key, compute && `compute${index}`)} }`;
  });
  const parameters = ['Base', ...entries.map((_, index) => `compute${index}`)];
  const make = compileFunction(`return class extends Base {\n${methods.join('\n')}\n};`, parameters, {
    filename: 'express-curly:shows',
  });
  return make(Base, ...entries.map(({ compute }) => compute)) as Class;
}

function propCode(key: string, compute: string | undefined): string {
  return compute ? `return ${compute}(this.props);` : `return this.props[${key}];`;
}

function itemCode(key: string, compute: string | undefined): string {
  const item = `const item = this.props[${JSON.stringify(ITEM)}]; if (item === null || item === undefined) return;`;
  return compute
    ? `${item} return ${compute}(item);`
    : `${item} const member = item[${key}]; return typeof member === "function" ? member.call(item) : member;`;
}
