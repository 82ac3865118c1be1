import { types } from 'node:util';
import type { Site } from '../../errors/locate';
import { Html } from '../../html/html';
import { isThenable, watched } from '../../values/promises';
import type { Scope } from '../scope';
import { warn } from '../warn';
import { doubtAt } from './printed';

/** Gives back the value of a test. */
export function checkTested(scope: Scope, value: unknown, site: Site): unknown {
  if (typeof value === 'function') doubtAt(scope, site, 'tested-function');
  return value;
}

/** Gives back what a method gave to a tag, inside a test in which the same method was true. */
export function checkEmptied(scope: Scope, value: unknown, site: Site): unknown {
  if (isThenable(value) && !(value instanceof Html))
    return watched(scope.render.once(value).then((known) => checkEmptied(scope, known, site)));
  if (isNothing(value)) {
    warn(scope, site, {
      code: 'emptied-value',
      message: `${site.subject} was true in the test around this tag, and gave nothing here.`,
      hint: 'Each tag calls the method again. Read a value that is used up, such as req.flash(), once in setup(), and return that.',
    });
  }
  return value;
}

function isNothing(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  if (types.isSet(value) || types.isMap(value)) return value.size === 0;
  return value instanceof Html
    ? value.output === ''
    : value === null || value === undefined || value === '' || value === false;
}
