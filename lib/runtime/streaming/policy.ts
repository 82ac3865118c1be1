import { CurlyError } from '../../errors/curly-error';
import { kindOf } from '../../errors/diagnostic';
import type { PresenterContext } from '../../presenter/context';

export const POLICY_HEADERS = ['Content-Security-Policy', 'Content-Security-Policy-Report-Only'];

/** The nonce for our own scripts: what the option gives, or without one, what the response's policy lists. */
export function nonceIn(
  context: PresenterContext,
  option?: (context: PresenterContext) => unknown,
): string | undefined {
  const value = option ? option(context) : listedNonce(context);
  if (value === undefined || value === null || typeof value === 'string') return value || undefined;
  throw new CurlyError('invalid-option', `The option \`nonce\` gave ${kindOf(value)}.`, {
    hint: 'Give the string that is in the header, as in nonce: ({ locals }) => locals.cspNonce.',
  });
}

/** A script has to pass every policy, so one that they all list comes first. */
function listedNonce({ res }: PresenterContext): string | undefined {
  const lists = POLICY_HEADERS.flatMap((header) => policiesIn(res?.getHeader(header)))
    .map((policy) => directiveIn(policy, ['script-src-elem', 'script-src', 'default-src']) ?? [])
    .map((sources) => sources.flatMap((source) => /^'nonce-(.+)'$/i.exec(source)?.[1] ?? []))
    .filter(({ length }) => length > 0);
  return lists[0]?.find((nonce) => lists.every((list) => list.includes(nonce))) ?? lists[0]?.[0];
}

export function policiesIn(header: string | number | readonly string[] | undefined): string[] {
  return [header ?? []].flat().flatMap((one) => String(one).split(','));
}

/** Each is its name, and then its sources. */
export function directivesOf(policy: string): string[][] {
  return policy.split(';').map((one) => one.trim().split(/\s+/));
}

/** The sources of the first of these directives that the policy has. */
export function directiveIn(policy: string, names: readonly string[]): string[] | undefined {
  const directives = directivesOf(policy);
  return names.flatMap((name) => directives.filter(([one]) => one.toLowerCase() === name))[0]?.slice(1);
}
