import { compile } from 'express-curly';
import { CASES } from '../support/large-templates';
import { outputOf, project } from '../support/project';
import { codesOf, showing } from '../support/render';

describe.each(Object.keys(CASES))('a huge template in %s, in a heap of 256 MB', (syntax) => {
  const endings = Object.entries<any>(CASES[syntax]).map(([name, [ending]]) => [name, ending]);

  test.each(endings)('%s: %s', (name, ending) => {
    const args = ['--max-old-space-size=256', require.resolve('../support/large-templates'), syntax, name];
    expect(outputOf(project().node(args)).trim()).toBe(ending);
  });
});

test.each([
  ['curly', '{{a}}{{#a?}}{{/a?}}', 3],
  ['curly', '{{box size=1 tone=2}}', 3],
  ['mustache', '{{a}}{{! note }}{{{a}}}', 3],
  ['natural', '<p class="x" data-curly-if="a" data-curly="box size=1"></p>', 3],
])('in %s, %s counts as %i tags', (syntax, source, tags) => {
  const Page = showing({ a: true, box: ({ size, tone = '' }) => size + tone });
  expect(codesOf(source, Page, { syntax, limits: { tags } })).toEqual([]);
  expect(codesOf(source, Page, { syntax, limits: { tags: tags - 1 } })).toEqual(['limit-tags']);
});

test('a template too large to be optimised prints the same', () => {
  const row = '<a href="/">{{#a?}}yes{{else}}no{{/a?}}</a>';
  expect(compile(row.repeat(3000), showing({ a: true })).renderSync()).toBe('<a href="/">yes</a>'.repeat(3000));
});
