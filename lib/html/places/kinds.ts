import type { GuardName } from '../guards/guards';

/** What the value of an attribute means to a browser, or to a framework in it. */
export type AttributeKind =
  'plain' | 'url' | 'imageUrl' | 'srcset' | 'urlList' | 'script' | 'json' | 'style' | 'document' | GuardName;

export interface Rule {
  readonly kind: AttributeKind;
  readonly names: RegExp;
  /** Limits the rule to some elements. */
  readonly elements?: RegExp;
}
