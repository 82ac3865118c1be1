import { compile, createCurly, type PresenterClass } from 'express-curly';
import { spell, type Spelling } from '../markup';
import type { PageName } from '../pages';
import { PRESENTERS, widgetPresenters } from '../presenters';
import { scratch } from '../scratch';
import { layoutWith, partialsOf, type Engine } from './engine';

export const CURLY: Spelling = {
  value: ({ name }) => `{{${name}}}`,
  loop: ({ list }, body) => `{{*${list.name}}}${body}{{/${list.name}}}`,
  condition: ({ name }, body) => `{{#${name}?}}${body}{{/${name}?}}`,
  partial: ({ name }) => `{{> ${name}}}`,
};

/** Defining a class is part of loading an app, and not of compiling its templates. */
const classes = new Map<PageName, PresenterClass>();

export const engine: Engine = {
  prepare(page, name) {
    const source = spell(page.markup, CURLY);
    if (!classes.has(name)) classes.set(name, PRESENTERS[name]());
    const Page = classes.get(name)!;
    if (!page.hasLayout) {
      const template = compile(source, Page);
      return (data) => template.renderSync(data);
    }
    const views = {
      ...partialsOf(page, CURLY),
      page: source,
      'layouts/application': layoutWith('{{yield.title}}', '{{yield}}'),
    };
    const curly = createCurly({
      views: scratch(Object.fromEntries(Object.entries(views).map(([view, text]) => [`${view}.curly`, text]))),
      presenters: { ...widgetPresenters(), page: Page },
    });
    return (data) => curly.render('page', data);
  },
};
