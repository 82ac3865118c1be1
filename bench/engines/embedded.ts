import type { Partial, Spelling, Value } from '../markup';

/** `it` holds the data. A loop's item is a variable. */
export const access = ({ owner, name }: Value): string => `${owner === 'page' ? 'it.' : ''}${owner}.${name}`;

/** The spelling of EJS and Eta, with counting loops, which are their fastest. */
export function embedded(partial: (partial: Partial) => string, inPartial = false): Spelling {
  return {
    value: (value) => `<%= ${inPartial ? 'it.' : ''}${access(value)} %>`,
    loop: ({ list, item }, body) =>
      `<% for (let i = 0, all = ${access(list)}; i < all.length; i++) { const ${item} = all[i]; %>${body}<% } %>`,
    condition: (test, body) => `<% if (${access(test)}) { %>${body}<% } %>`,
    partial,
  };
}
