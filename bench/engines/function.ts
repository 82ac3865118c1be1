import { spell, type Spelling } from '../markup';
import { access } from './embedded';
import { layoutWith, type Engine, type Render } from './engine';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function escape(value: string | number): string | number {
  return typeof value === 'string' && /[&<>"']/.test(value)
    ? value.replace(/[&<>"']/g, (character) => ENTITIES[character])
    : value;
}

/** What one writes with no engine: loops that add template literals to a string, and the usual escape function. */
export const engine: Engine = {
  prepare({ markup, partials = {}, hasLayout }) {
    const statement = (head: string, body: string): string => `\`; ${head} { html += \`${body}\`; } html += \``;
    const spelling: Spelling = {
      value: (value) => `\${escape(${access(value)})}`,
      loop: ({ list, item }, body) => statement(`for (const ${item} of ${access(list)})`, body),
      condition: (test, body) => statement(`if (${access(test)})`, body),
      partial: ({ name }) => spell(partials[name], spelling),
    };
    const body = spell(markup, spelling);
    const page = hasLayout ? layoutWith('${escape(it.page.title)}', body) : body;
    return new Function('escape', `return (it) => { let html = \`${page}\`; return html; }`)(escape) as Render;
  },
};
