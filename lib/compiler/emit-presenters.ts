import type { Prop } from '../presenter/props';
import type { Shape } from '../presenter/shape';
import type { Emission } from './emit-values';
import { literal, objectLiteral } from './module';

/** Code that builds a plain presenter in line. */
export interface Construction {
  /** Statements that look up the props which come from further out. In a loop they run once, before it. */
  readonly lookups: readonly string[];
  /** An expression for the presenter, given one for its context. */
  build(context: string): string;
}

/** `given` has an expression for each prop that the tag or the block hands over. */
export function construction({ module }: Emission, shape: Shape, given: ReadonlyMap<string, string>): Construction {
  const lookups: string[] = [];
  const sources = [...shape.props].map(([name, spec]): [string, Prop, string] => {
    if (given.has(name)) return [name, spec as Prop, given.get(name)!];
    const variable = `prop${lookups.length}`;
    lookups.push(`const ${variable} = c.handDown(${literal(name)});`);
    return [name, spec as Prop, variable];
  });
  return {
    lookups,
    build(context) {
      const props = sources.map(([name, { isRequired, fallback }, code]): [string, string] => {
        if (!isRequired && fallback === undefined) return [name, code];
        const otherwise = isRequired
          ? `${module.use('lacksProp')}(${context}, ${module.constant(shape)}, ${literal(name)})`
          : module.constant(fallback);
        return [name, `${code} !== undefined ? ${code} : ${otherwise}`];
      });
      return `new ${module.constant(shape.Class)}(${objectLiteral(props)}, ${context}, true)`;
    },
  };
}
