import path from 'node:path';
import { plural, singular } from 'pluralize';
import { pascalCase } from '../../presenter/names';
import { KINDS } from './field-kinds';
import { readField, type Field } from './fields';
import { readModelFields, type Model } from './model';
import { scaffoldPresenters } from './scaffold-presenters';
import { scaffoldRouter } from './scaffold-router';
import { scaffoldViews } from './scaffold-views';
import type { Generated, Target } from './target';

export function scaffold(target: Target, word: string, words: readonly string[]): Generated {
  const { tag } = readField(word);
  const inflected = (inflect: (word: string) => string): Field =>
    readField(tag.replace(/[^_]+$/, inflect), ['formErrors']);
  const [one, many] = [inflected(singular), inflected(plural)];
  const fields = readModelFields(words);
  const model: Model = {
    one,
    many,
    type: `${pascalCase(one.name)}Record`,
    url: `/${encodeURI(many.tag)}`,
    fields,
    heading: fields.find(({ kind }) => kind !== KINDS.boolean),
  };
  const { views, presenters, dialect } = target;
  const router = path.join(presenters, '..', 'routes', many.tag);
  const folder = path.join(presenters, many.tag);
  return {
    files: [
      ...Object.entries(scaffoldViews(model)).map(
        ([name, text]) => [path.join(views, many.tag, `${name}.curly`), text] as const,
      ),
      ...Object.entries(scaffoldPresenters(model, dialect)).map(
        ([name, text]) => [path.join(folder, name + dialect.ending), text] as const,
      ),
      [router + dialect.ending, scaffoldRouter(model, dialect, dialect.specifier(router, path.join(folder, 'fields')))],
    ],
    advice: `Add these lines to your app, after curly.install(app), and open ${model.url}:

  ${dialect.importInApp(`${many.name}Router`, dialect.specifier('app', router))}

  app.use('${model.url}', ${many.name}Router);
${target.importNote && `\n${target.importNote}\n`}`,
  };
}
