import type { Doubt } from '../escape/doubts';
import { decodeEntities } from '../escape/entities';
import { guardConfirm, guardHandlers, guardUnknown, looksLikeCode } from './htmx-code';
import { guardConfig, guardData } from './htmx-data';
import { doubtOfData, type Joining } from './htmx-readback';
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

/** `printed` is what the guard has made of the attribute. */
type Doubter = (source: string, printed: string) => Doubt | undefined;

const ofData =
  (joining: Joining): Doubter =>
  (source, printed) => {
    if (joining === 'alone' && printed.startsWith('{')) return undefined;
    const attribute = new MarkedAttribute(source);
    return attribute.values.length === 0 ? undefined : doubtOfData(attribute, decodeEntities(printed), joining);
  };

const DOUBTERS: Readonly<Record<string, Doubter>> = {
  htmxData: ofData('alone'),
  htmxInheritedData: ofData('inherited'),
  htmxAppendedData: ofData('appended'),
  htmxConfig: ofData('alone'),
  htmxInheritedConfig: ofData('inherited'),
  htmxAppendedConfig: ofData('appended'),
  htmxUnknown(source, printed) {
    const attribute = new MarkedAttribute(source);
    return looksLikeCode(attribute.outline) || printed === attribute.print() ? undefined : 'taken-for-code';
  },
} satisfies Partial<Record<GuardName, Doubter>>;

export function isGuardName(name: string): name is GuardName {
  return Object.hasOwn(GUARDS, name);
}

export function guardsData(name: GuardName): boolean {
  return Object.hasOwn(DATA_GUARDS, name);
}

export interface WholeEscaper {
  readonly checksScheme: boolean;
  readonly findDoubt: Doubter | undefined;
  readonly text: (source: string, schemes: readonly string[]) => string;
}

function escaperOf(guard: Guard, findDoubt: Doubter | undefined): WholeEscaper {
  return {
    checksScheme: true,
    findDoubt,
    text(source: string, schemes: readonly string[]): string {
      const attribute = new MarkedAttribute(source);
      return attribute.values.length === 0 ? attribute.print() : guard(attribute, schemes);
    },
  };
}

export const GUARD_ESCAPERS = Object.fromEntries(
  Object.entries<Guard>(GUARDS).map(([name, guard]) => [name, escaperOf(guard, DOUBTERS[name])]),
) as Record<GuardName, WholeEscaper>;
