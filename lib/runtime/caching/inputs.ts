import type { Presenter } from '../../presenter/presenter';
import type { Props } from '../../presenter/props';
import { isMap } from '../../values/is-map';
import { Ambient } from '../ambient';
import type { Render } from '../render';
import type { Scope } from '../scope';
import { recordingAround, witnesses, type Input, type Recording } from './recording';

/*
 * Learns, where renders are watched, what the methods and the key of a cached unit read. Props and locals get
 * accessors for that, since `structuredClone` refuses a proxy.
 */

/** The recording whose `cacheKey` or `cacheScope` is running. */
const keying = new Ambient<Recording>();

export function inputsOf(recording: Recording, reader: 'methods' | 'key'): Map<string, Input> {
  return (recording.inputs ??= { methods: new Map(), key: new Map() })[reader];
}

/** Runs the hooks that make a unit's key. */
export function askingForKey<Result>(recording: Recording, ask: () => Result): Result {
  watchProps(recording.scope, recording.scope.presenter);
  return keying.during(recording, true, () => keying.restAfter(ask));
}

/** Notes a read for each recording of the render that it is an input of. */
export function noteInput(
  render: Render,
  kind: Input['kind'],
  name: string,
  isInputOf: (recording: Recording) => boolean = () => true,
): void {
  const note = (recording: Recording, reader: 'methods' | 'key'): unknown =>
    recording.scope.render === render &&
    isInputOf(recording) &&
    inputsOf(recording, reader).set(`${kind} ${name}`, { kind, name });
  for (const recording of witnesses()) if (recording.phase === 'rendering') note(recording, 'methods');
  if (keying.value?.phase === 'starting') note(keying.value, 'key');
}

/** Notes a read of a prop in `scope`. It is an input of a unit further out only if it was handed down from there. */
export function noteProp(scope: Scope, name: string, value: unknown, presenter = scope.presenter): void {
  noteInput(scope.render, 'prop', name, ({ scope: outer }) => {
    if (outer.presenter === presenter) return true;
    for (let inner: Scope | undefined = scope; inner && inner !== outer; inner = inner.parent)
      if (inner.isSealed || (inner.parent && Object.hasOwn(inner.values, name))) return false;
    const handed = outer.handDown(name);
    return handed === undefined || Object.is(handed, value);
  });
}

/** Gives the presenter back. `given` are the props of one that has no scope of its own. */
export function watchProps<Given extends Presenter | undefined>(
  scope: Scope,
  presenter: Given,
  given?: string[],
): Given {
  if (!presenter || !recordingAround(scope)) return presenter;
  for (const [name, { value: first, writable }] of Object.entries(Object.getOwnPropertyDescriptors(presenter.props))) {
    // One that is watched already has an accessor.
    if (!writable || given?.includes(name)) continue;
    let value: unknown = first;
    Reflect.defineProperty(presenter.props, name, {
      get(this: unknown) {
        if (this !== undefined) noteProp(scope, name, value, presenter);
        return value;
      },
      set: (next: unknown) => void (value = next),
    });
  }
  return presenter;
}

const localsOfRenders = new WeakMap<Render, Props>();

/** The locals, for a presenter. A read of one that is absent reaches the prototype, which is the only proxy here. */
export function watchedLocals(render: Render): Props {
  if (!render.recordings || !isMap(render.locals)) return render.locals;
  const read = (name: string | symbol): unknown => {
    if (typeof name === 'string') noteInput(render, 'local', name);
    return Reflect.get(render.locals, name);
  };
  const locals =
    localsOfRenders.get(render) ??
    (Object.create(
      new Proxy(Object.prototype, {
        get: (_, name) => read(name),
        set: (_, name, value) => (mirror(name), Reflect.set(render.locals, name, value)),
      }),
    ) as Props);
  const mirror = (name: string | symbol): unknown =>
    Object.hasOwn(locals, name) ||
    Reflect.defineProperty(locals, name, {
      get: () => read(name),
      set: (value: unknown) => Reflect.set(render.locals, name, value),
      enumerable: true,
      configurable: true,
    });
  Object.keys(render.locals).forEach(mirror);
  localsOfRenders.set(render, locals);
  return locals;
}
