/*
 * The attributes of htmx 2 and 4, Alpine and Vue. Each family lists what is known not to be code, and ends in a rule
 * that takes all else for code.
 */
import type { Rule } from './kinds';

/** With `data-` before it, and any of htmx 4's modifiers after it. */
const htmx = (names: string, modifiers = '(?::.*)?'): RegExp => new RegExp(`^(?:data-)?hx-(?:${names})${modifiers}$`);

const [APPENDED, INHERITED] = ['(?::inherited)?:append', ':inherited'];

const HTMX_SELECTORS =
  'target(?:s|-.+)?|select(?:-oob)?|include|indicator|disable(?:d-elt|-element)?|pending|optimistic';
const HTMX_WORDS =
  'sync|params|ext|encoding|method|(?:dis)?inherit|history(?:-elt)?|preserve|prompt|validate|ignore|nonce|ptag|head|' +
  'browser-indicator|morph-skip(?:-children)?|last-part-id|sse|ws|sse-(?:close|swap)|ws-send';

const HTMX: readonly Rule[] = [
  { kind: 'url', names: htmx('get|post|put|patch|delete|query|action|push-url|replace-url') },
  { kind: 'url', names: /^(?:data-)?(?:sse|ws|hx-sse|hx-ws|hx-multipart)[-:]connect(?::.*)?$/ },
  { kind: 'htmxAppendedData', names: htmx('vals|headers', APPENDED) },
  { kind: 'htmxInheritedData', names: htmx('vals|headers', INHERITED) },
  { kind: 'htmxData', names: htmx('vals|headers') },
  { kind: 'htmxAppendedConfig', names: htmx('config', APPENDED) },
  { kind: 'htmxInheritedConfig', names: htmx('config', INHERITED) },
  { kind: 'htmxConfig', names: htmx('config') },
  { kind: 'json', names: htmx('request') },
  { kind: 'htmxHandlers', names: htmx('on', '') },
  { kind: 'script', names: htmx('on|vars|live', '(?:[-:].*)?') },
  { kind: 'script', names: /^(?:data-)?include-vals$/ },
  { kind: 'htmxConfirm', names: htmx('confirm') },
  { kind: 'htmxTrigger', names: htmx('trigger|preload|multipart:close') },
  { kind: 'htmxModifiers', names: htmx('swap') },
  { kind: 'htmxOutOfBand', names: htmx('swap-oob') },
  { kind: 'htmxContext', names: htmx('boost|status') },
  { kind: 'plain', names: htmx(`${HTMX_SELECTORS}|${HTMX_WORDS}`) },
  { kind: 'htmxUnknown', names: htmx('.+') },
];

const ALPINE_DIRECTIVES =
  'data|init|effect|show|if|for|text|html|model|modelable|id|on|bind|intersect|resize|trap|anchor|sort|mask|' +
  'combobox|dialog|disclosure|listbox|menu|popover|radio|switch|tabs';

const ALPINE: readonly Rule[] = [
  { kind: 'plain', names: /^(?:data-)?x-(?:ref|cloak|ignore|teleport|transition|collapse|sort:group)(?:[.:]|$)/ },
  { kind: 'plain', names: /^(?:data-)?x-(?:mask|target|merge|sync|autofocus|autosize)(?:\.[^:]*)?$/ },
  { kind: 'plain', names: /^(?:data-)?x-tooltip(?:\.[^.]+)*\.raw(?:\.|$)/ },
  // These belong to browsers and mail clients.
  { kind: 'plain', names: /^x-(?:webkit|moz|ms|apple)-/ },
  { kind: 'script', names: /^(?:x-|[@:]|wire:sort(?::item|:config)?(?:\.|$))/ },
  // Only an app that sets Alpine's prefix has these, and any other may have a `data-x-axis`.
  { kind: 'script', names: new RegExp(`^data-x-(?:${ALPINE_DIRECTIVES})(?:[.:]|$)`) },
];

const KNOWN_DIRECTIVE = new RegExp(`^x-(?:${ALPINE_DIRECTIVES}|target|merge|headers|tooltip|auto-animate)(?:[.:]|$)`);

/** Whether an attribute is taken for code only since it may belong to a plugin of Alpine. */
export function isUnknownDirective(name: string): boolean {
  return name.startsWith('x-') && !KNOWN_DIRECTIVE.test(name);
}

const VUE: readonly Rule[] = [{ kind: 'script', names: /^(?:v-|[@:#.])/ }];

export const FRAMEWORK_RULES: readonly Rule[] = [...HTMX, ...ALPINE, ...VUE];
