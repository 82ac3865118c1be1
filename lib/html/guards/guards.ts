import { guardConfirm, guardHandlers, guardUnknown } from './htmx-code';
import { guardConfig, guardData } from './htmx-data';
import { guardContext, guardModifiers, guardOutOfBand, guardTrigger } from './htmx-settings';
import { guardAnimation, guardPossibleAnimation, guardRefresh } from './inner-urls';
import { MarkedAttribute, type Guard } from './marked';

/** In these a value is data, as in a script. */
const DATA_GUARDS = {
  htmxData: (attribute) => guardData(attribute, 'alone'),
  htmxInheritedData: (attribute) => guardData(attribute, 'inherited'),
  htmxAppendedData: (attribute) => guardData(attribute, 'appended'),
  htmxConfig: (attribute) => guardConfig(attribute, 'alone'),
  htmxInheritedConfig: (attribute) => guardConfig(attribute, 'inherited'),
  htmxAppendedConfig: (attribute) => guardConfig(attribute, 'appended'),
  htmxHandlers: guardHandlers,
} satisfies Record<string, Guard>;

const GUARDS = {
  ...DATA_GUARDS,
  htmxConfirm: guardConfirm,
  htmxTrigger: guardTrigger,
  htmxModifiers: guardModifiers,
  htmxOutOfBand: guardOutOfBand,
  htmxContext: guardContext,
  htmxUnknown: guardUnknown,
  animationValue: (attribute, schemes) => guardAnimation(attribute, schemes, false),
  animationList: (attribute, schemes) => guardAnimation(attribute, schemes, true),
  possibleAnimation: guardPossibleAnimation,
  metaContent: guardRefresh,
} satisfies Record<string, Guard>;

/** Each is the name of a kind of attribute, and of the escaper that is given the whole of one. */
export type GuardName = keyof typeof GUARDS;

export function isGuardName(name: string): name is GuardName {
  return Object.hasOwn(GUARDS, name);
}

export function guardsData(name: GuardName): boolean {
  return Object.hasOwn(DATA_GUARDS, name);
}

export interface WholeEscaper {
  readonly checksScheme: boolean;
  readonly text: (source: string, schemes: readonly string[]) => string;
}

function escaperOf(guard: Guard): WholeEscaper {
  return {
    checksScheme: true,
    text(source: string, schemes: readonly string[]): string {
      const attribute = new MarkedAttribute(source);
      return attribute.values.length === 0 ? attribute.print() : guard(attribute, schemes);
    },
  };
}

export const GUARD_ESCAPERS = Object.fromEntries(
  Object.entries<Guard>(GUARDS).map(([name, guard]) => [name, escaperOf(guard)]),
) as Record<GuardName, WholeEscaper>;
