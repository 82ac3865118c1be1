import type { Cache } from '../../cache/cache';
import { quote, type Fault } from '../../errors/diagnostic';
import type { Shape } from '../../presenter/reflection/shape';
import { digest } from '../../values/digest';
import type { Scope } from '../scope';
import { warn } from '../warn';
import { inputsOf, noteInput, noteProp } from './inputs';
import type { Input, Recording } from './recording';

const MOST_KEYS = 10_000;
const LONGEST_KEPT = 100;
/** Whether two objects mean the same cannot be told, so all count as one value, but for records with an `id`. */
const ANY_OBJECT = Symbol('any object');

interface Reading extends Input {
  readonly value: unknown;
  readonly isCovered: boolean;
}

/** What was read for each entry that this process has stored. It is kept here, so that the store holds nothing more. */
const readings = new WeakMap<Cache, Map<string, readonly Reading[]>>();

export function rememberInputs(cache: Cache, recording: Recording): void {
  const known = readings.get(cache) ?? readings.set(cache, new Map()).get(cache)!;
  if (known.size >= MOST_KEYS) known.clear();
  known.set(
    recording.key!,
    [...inputsOf(recording, 'methods').values()].map((input) => ({
      ...input,
      value: valueOf(recording.scope, input),
      isCovered: covers(recording, input),
    })),
  );
}

/** Warns of a hit that may have been made for other inputs. The units around it come to depend on those too. */
export function checkInputs(cache: Cache, recording: Recording, shape: Shape): void {
  const { scope } = recording;
  for (const reading of readings.get(cache)?.get(recording.key!) ?? []) {
    const { kind, name } = reading;
    if (kind === 'prop') noteProp(scope, name, scope.handDown(name));
    else noteInput(scope.render, kind, name);
    if (reading.isCovered || covers(recording, reading)) continue;
    if (kind === 'request' || !Object.is(reading.value, valueOf(scope, reading)))
      warn(scope, scope.site ?? scope.view.site, uncovered(shape, reading));
  }
}

function covers(recording: Recording, { kind, name }: Input): boolean {
  const ofKey = [...inputsOf(recording, 'key').values()];
  if (kind === 'request') return ofKey.some((one) => one.kind === kind);
  // One value may be read as a prop here and as a local there.
  const value = valueOf(recording.scope, { kind, name });
  return ofKey.some((one) => one.name === name && Object.is(valueOf(recording.scope, one), value));
}

function valueOf(scope: Scope, { kind, name }: Input): unknown {
  const given = kind === 'prop' ? scope.handDown(name) : kind === 'local' ? scope.render.locals[name] : undefined;
  // A getter is left alone, since watching may run no code of the app.
  const value: unknown =
    Object(given) === given ? (Object.getOwnPropertyDescriptor(given, 'id')?.value ?? given) : given;
  if (Object(value) === value) return ANY_OBJECT;
  return typeof value === 'string' && value.length > LONGEST_KEPT ? digest(value) : value;
}

function uncovered({ name: presenter }: Shape, { kind, name }: Input): Fault {
  const what =
    kind === 'request'
      ? `context.${name}, which its key does not read`
      : `the ${kind} ${quote(name)}, which its key does not read and which has changed since`;
  return {
    code: 'uncovered-input',
    message: `${presenter} was served from the cache, but its output was made from ${what}.`,
    hint: 'Read it in cacheKey(), or in the option `cacheScope` if all fragments depend on it. Print a token or a nonce with this.context.live(name).',
  };
}
