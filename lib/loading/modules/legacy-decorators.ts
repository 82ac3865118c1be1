import type * as Babel from '@babel/types';

type FieldDecorator = (target: object, key: PropertyKey, descriptor?: PropertyDescriptor) => PropertyDescriptor | void;

/** The name under which compiled code finds the functions that apply its decorators. */
export const HELPERS = '__curlyHelpers';

/** A plugin for jiti's Babel, which makes legacy decorators mean what they do in TypeScript. */
export function legacyDecorators(assignsFields: boolean): unknown {
  return ({ types }: { types: typeof Babel }) => ({
    visitor: {
      // jiti has added its decorators for metadata by now, and has yet to compile any.
      Program({ node: program }: { node: Babel.Program }): void {
        types.traverseFast(program, (node) => {
          if (node.type === 'Decorator') mendMetadata(node, types);
          if (node.type === 'ClassBody') liftFieldDecorators(node, types, assignsFields);
        });
      },
    },
  });
}

/** Where `Reflect.metadata` is missing, jiti's stand-in returns the prototype, which is then taken for the descriptor. */
function mendMetadata({ loc, expression }: Babel.Decorator, types: typeof Babel): void {
  if (!loc && expression.type === 'LogicalExpression')
    expression.right = types.arrowFunctionExpression([], types.blockStatement([]));
}

/** jiti compiles a decorated field to code that throws, so a static block applies those decorators. */
function liftFieldDecorators({ body }: Babel.ClassBody, types: typeof Babel, assignsFields: boolean): void {
  for (const [index, field] of [...body].entries()) {
    if (field.type !== 'ClassProperty' || field.static || !field.decorators?.length) continue;
    for (const decorator of field.decorators) mendMetadata(decorator, types);
    const key = field.key.type === 'Identifier' && !field.computed ? types.stringLiteral(field.key.name) : field.key;
    const call = types.callExpression(types.memberExpression(types.identifier(HELPERS), types.identifier('onField')), [
      types.arrayExpression(field.decorators.map(({ expression }) => expression)),
      types.memberExpression(types.thisExpression(), types.identifier('prototype')),
      types.cloneNode(key),
    ]);
    body.push(types.staticBlock([types.expressionStatement(call)]));
    field.decorators = null;
    if (!assignsFields) continue;
    // Defining the field would hide an accessor that a decorator has put on the prototype.
    if (!field.value) field.declare = true;
    else {
      const member = types.memberExpression(types.thisExpression(), key, true);
      const name = types.privateName(types.identifier(`__assigned${index}`));
      body[index] = types.classPrivateProperty(name, types.assignmentExpression('=', member, field.value));
    }
  }
}

export function onField(decorators: FieldDecorator[], prototype: object, key: PropertyKey): void {
  let descriptor: PropertyDescriptor | undefined;
  for (const decorator of decorators.reverse()) descriptor = decorator(prototype, key, descriptor) || descriptor;
  if (descriptor) Object.defineProperty(prototype, key, descriptor);
}
