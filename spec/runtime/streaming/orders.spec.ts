import fc from 'fast-check';
import { Presenter } from 'express-curly';
import { engineWith } from '../../support/project';
import { gate, later } from '../../support/render';
import { seeded } from '../../support/seeded';
import { finalDocument, reading } from '../../support/streams';

const ELEMENTS = 'div p b a form h1 h2 ul li table tbody tr td pre select option svg template button dl dd'.split(' ');
const POSERS = ['</template><script>x</script>', '<!--curly-0-->', '<!--/curly-0-->', '"&é😀', '\n', ''];
const GATES = [0, 1, 2, 3];

/** Markup that is often not valid. A fragment prints the value of one gate, and a partial hides the parents of its own. */
const { nodes } = fc.letrec<any>((tie) => ({
  nodes: fc.array(tie('node'), { maxLength: 3 }),
  node: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('x', ' ', '\n', '<br>', '<!--curly-0-->', '<template id="curly-0"></template>'),
    fc.record({ element: fc.constantFrom(...ELEMENTS), inside: tie('nodes') }),
    fc.record({ element: fc.constantFrom('div', 'span', 'table><tbody><tr><td'), inside: tie('nodes') }),
    fc.record({ gate: fc.constantFrom(...GATES), inside: tie('nodes'), placeholder: fc.option(tie('nodes')) }),
  ),
}));

function templatesOf(tree) {
  const templates = {};
  const print = (list) => list.map(printNode).join('');
  const printNode = (node) => {
    if (typeof node === 'string') return node;
    if (node.element)
      return `<${node.element}>${print(node.inside)}</${node.element.split('><').reverse().join('></')}>`;
    const name = `part${Object.keys(templates).length}`;
    templates[name] = '';
    const body = `{{#fine.${node.gate}?}}${print(node.inside)}<i title="{{value.${node.gate}}}">{{value.${node.gate}}}</i>{{/fine.${node.gate}?}}`;
    const withPlaceholder = `{{%f defer}}${body}{{else}}${print(node.placeholder ?? [])}{{/f}}`;
    templates[name] = node.placeholder ? withPlaceholder : `{{%f defer}}${body}{{/f}}`;
    return `{{> ${name}}}`;
  };
  return Object.assign(templates, { page: `<!doctype html><body>${print(tree)}</body></html>` });
}

class Page extends Presenter.presents('gates') {
  async fine(index: string) {
    return (await this.value(index)) !== undefined;
  }
  value(index: string) {
    return this.props.gates[index];
  }
}

test('whatever the order in which fragments finish or fail, the page ends as it is rendered whole', async () => {
  let swaps = 0;
  const outcomes = fc.array(fc.option(fc.constantFrom(...POSERS), { nil: undefined }), { minLength: 4, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(nodes, fc.shuffledSubarray(GATES, { minLength: 4 }), outcomes, async (tree, order, values) => {
      const templates = templatesOf(tree);
      const presenters = Object.fromEntries(Object.keys(templates).map((name) => [name, Page]));
      const curly = engineWith(templates, presenters, { onStreamError() {}, onWarning() {} });
      if ((await curly.check()).some(({ severity }) => severity === 'error')) return;
      const gates = GATES.map(gate);
      const orFail = (value) => value ?? Promise.reject(new Error('away'));
      const promises = gates.map(({ opened }) => opened.then(orFail));
      promises.forEach((one) => one.catch(() => {}));
      const { whole } = reading(curly.stream('page', { gates: promises }));
      for (const index of order) gates[await later(index, 3)].open(values[index]);
      const page = await whole;
      swaps += page.split('</template><script>{').length - 1;
      expect(page).toMatch(/<\/body><\/html>$/);
      expect(finalDocument(page)).toBe(finalDocument(await curly.render('page', { gates: values })));
    }),
    seeded(600),
  );
  expect(swaps).toBeGreaterThan(50);
});
