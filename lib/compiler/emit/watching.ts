import type { Call, Value } from '../steps';
import { siteCode, siteOf, type Emission } from './emission';
import { literal } from './program';

/* What generated code has besides, where renders are watched. Each function gives the code as it is where they are not. */

export function watchedCall(emission: Emission, call: Call, presenter: string, code: string): string {
  const { program, isWatched, tested } = emission;
  if (!isWatched) return code;
  let known: string | undefined;
  const site = (): string => (known ??= siteCode(emission, siteOf(emission, call.span, call)));
  if (call.shape.usesContext) code = `${program.use('atTag')}(scope, ${site()}, () => ${code})`;
  if (call.member.prop !== undefined)
    code = `${program.use('checkMember')}(scope, ${code}, ${site()}, ${presenter}, ${program.constant(call, 'call')})`;
  const wasTested = tested.some((test) => isSameCall(test, call));
  return wasTested ? `${program.use('checkEmptied')}(scope, ${code}, ${site()})` : code;
}

export function watchedTest({ program, isWatched }: Emission, code: string): string {
  return isWatched ? `${program.use('checkTested')}(scope, ${code}, at)` : code;
}

/** The emission for the branch in which a test was true. */
export function afterTest(emission: Emission, test: Value): Emission {
  return test.kind === 'call' && test.path.length === 0
    ? { ...emission, tested: [...emission.tested, test] }
    : emission;
}

/** For a presenter that is built in line. */
export function watchedPresenter({ program, isWatched }: Emission, code: string, given: Iterable<string>): string {
  return isWatched ? `${program.use('watchProps')}(scope, ${code}, [${Array.from(given, literal).join(', ')}])` : code;
}

/** The first statements of a unit's body. */
export function watchingProps({ program, isWatched }: Emission): string[] {
  return isWatched ? [`${program.use('watchProps')}(scope, p);`] : [];
}

/** A prop of the nearest presenter, to hand down. */
export function nearbyPropCode({ program, isWatched }: Emission, name: string): string {
  return isWatched ? `${program.use('propOf')}(p.props, ${literal(name)})` : `p.props[${literal(name)}]`;
}

function isSameCall(a: Call, b: Call): boolean {
  return a.member === b.member && a.hops === b.hops && JSON.stringify(a.args) === JSON.stringify(b.args);
}
