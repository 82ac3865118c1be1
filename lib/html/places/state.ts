import { isGuardName, type GuardName } from '../guards/guards';
import { NONE_OPEN, type OpenElements } from './foreign';
import type { ScriptState } from './script-lexer';
import type { StyleState } from './style-lexer';
import type { UrlState } from './url-lexer';

/** The states of the HTML standard's tokenizer, with those that differ only in parse errors merged. */
export type Mode =
  | 'data'
  | 'tagOpen'
  | 'endTagOpen'
  | 'tagName'
  | 'beforeAttributeName'
  | 'attributeName'
  | 'afterAttributeName'
  | 'beforeAttributeValue'
  | 'attributeValue'
  | 'selfClosing'
  | 'declaration'
  | 'bogusComment'
  | 'comment'
  | 'cdata'
  | 'rawText'
  /** Ours: right after `attributes()`, whose last name must not run on into static text. */
  | 'afterAttributes'
  /** Ours: static text did run on into it. */
  | 'splicedName'
  /** Ours: a `<noscript>` ended in one place for browsers with scripts on, and in another for the rest. */
  | 'tornNoscript';

/** In an attribute that a guard reads once it is complete. */
export interface GuardedState {
  readonly language: GuardName;
  /** Where values are data, this tells code from strings. */
  script: ScriptState | undefined;
}

/** The language inside the current attribute value or element. */
export type Inner =
  ScriptState | StyleState | UrlState | GuardedState | { readonly language: 'plain' | 'document' | 'unknown' };

/** Everything that decides how the next character is read. Fields that have no bearing are kept empty. */
export interface State {
  mode: Mode;
  element: string;
  isEndTag: boolean;
  attribute: string;
  quote: string;
  /** A script's `type`, or the `name` of a `<meta>` that bears on its `content`, once seen. */
  type: string | undefined;
  inner: Inner | undefined;
  /** Characters that may still grow into an end tag, or into the start or end of a comment. */
  pending: string;
  /** Characters that may still grow into a character reference. */
  reference: string;
  /** In a script: 1 after `<!--`, and 2 after a further `<script`, where `</script>` does not end the element. */
  escapeLevel: 0 | 1 | 2;
  open: OpenElements;
  /** With scripts on, this is raw text up to `</noscript`. It is followed as markup, as with scripts off. */
  isInNoscript: boolean;
  /** In a comment: its start while that may grow into `[if …]>`, and from there on the state of those who read its markup. */
  hidden: string | Readonly<State> | undefined;
}

export const IN_TEXT: Readonly<State> = {
  mode: 'data',
  element: '',
  isEndTag: false,
  attribute: '',
  quote: '',
  type: undefined,
  inner: undefined,
  pending: '',
  reference: '',
  escapeLevel: 0,
  open: NONE_OPEN,
  isInNoscript: false,
  hidden: undefined,
};

/** Marks a script's `type` as holding a value. */
export const DYNAMIC_TYPE = '\uFFFD';

export function isGuarded(inner: Inner | undefined): inner is GuardedState {
  return inner !== undefined && isGuardName(inner.language);
}

/** Whether the attribute may have to be checked as a whole. */
export function isWhole(inner: Inner | undefined): inner is UrlState | GuardedState {
  return isUrl(inner) || isGuarded(inner);
}

export type WholeLanguage = (UrlState | GuardedState)['language'];

export function isUrl(inner: Inner | undefined): inner is UrlState {
  return inner !== undefined && 'phase' in inner;
}
