import { Liquid } from 'liquidjs';
import { spell, type Spelling } from '../markup';
import { inLayout, layoutWith, partialsOf, type Engine } from './engine';

const LIQUID: Spelling = {
  value: ({ owner, name }) => `{{ ${owner}.${name} }}`,
  loop: ({ list, item }, body) => `{% for ${item} in ${list.owner}.${list.name} %}${body}{% endfor %}`,
  condition: ({ owner, name }, body) => `{% if ${owner}.${name} %}${body}{% endif %}`,
  partial: ({ name }) => `{% include '${name}' %}`,
};

export const engine: Engine = {
  prepare(page) {
    const liquid = new Liquid({
      outputEscape: 'escape',
      cache: true,
      relativeReference: false,
      templates: partialsOf(page, LIQUID),
    });
    const compile = (source: string): ((data: object) => string) => {
      const parsed = liquid.parse(source);
      return (data) => liquid.renderSync(parsed, data) as string;
    };
    const view = compile(spell(page.markup, LIQUID));
    return inLayout(page, view, page.hasLayout ? compile(layoutWith('{{ page.title }}', '{{ body | raw }}')) : view);
  },
};
