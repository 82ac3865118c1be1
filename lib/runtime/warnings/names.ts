import { quote } from '../../errors/diagnostic';
import type { Site } from '../../errors/locate';
import { misspelled } from '../../errors/suggest';
import type { Presenter } from '../../presenter/presenter';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { Ambient } from '../ambient';
import type { Scope } from '../scope';
import { warn } from '../warn';

/** The tag whose method is running. */
const running = new Ambient<{ readonly scope: Scope; readonly site: Site }>();

/** Runs the call of a tag, so that what that finds amiss is laid at the tag's door. */
export function atTag(scope: Scope, site: Site, call: () => unknown): unknown {
  return running.during({ scope, site }, false, call);
}

/** For `live(name)`. */
export function checkLocal(scope: Scope, name: string): void {
  const { locals } = scope.render;
  const meant = Object.hasOwn(locals, name) ? undefined : misspelled(name, Object.keys(locals));
  if (meant === undefined) return;
  const tag = running.value;
  warn(scope, tag?.scope.render === scope.render ? tag.site : (scope.site ?? scope.view.site), {
    code: 'unknown-local',
    message: `live() was asked for the local ${quote(name)}, which is not there.`,
    hint: `Did you mean ${quote(meant)}? If it may be missing, give it as null.`,
  });
}

/** Gives back what a member gave. Where that is nothing, it may stand for a member that its prop does not have. */
export function checkMember(
  scope: Scope,
  value: unknown,
  site: Site,
  { props }: Presenter,
  { shape, member: { name, prop } }: { readonly shape: Shape; readonly member: Member },
): unknown {
  const holder: unknown = value === undefined && prop !== undefined ? Reflect.get(props, prop) : undefined;
  if (typeof holder !== 'object' || holder === null || name in holder) return value;
  const meant = misspelled(
    name,
    namesIn(holder).filter((other) => !shape.members.has(other)),
  );
  if (meant === undefined) return value;
  warn(scope, site, {
    code: 'unknown-member',
    message: `${shape.name} shows the member ${quote(name)}, which its value does not have.`,
    hint: `Did you mean ${quote(meant)}? If it may be missing, give it as null, or write a method.`,
  });
  return value;
}

/** A model keeps its fields on its prototype. */
function namesIn(holder: object): string[] {
  const prototype = Object.getPrototypeOf(holder) as object | null;
  const inherited = prototype && Object.getPrototypeOf(prototype) ? namesIn(prototype) : [];
  return [
    ...(Array.isArray(holder) || ArrayBuffer.isView(holder) ? [] : Object.getOwnPropertyNames(holder)),
    ...inherited,
  ];
}
