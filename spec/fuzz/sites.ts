import fc from 'fast-check';

/*
 * Sites that cross the features: any view may be in any syntax, cached under a tag, and slow. A node is an object whose
 * `is` names its kind. `spell` writes nodes as a template, and `expected` says what they print, without the engine.
 */

export const PARTIALS = ['p1', 'p2'];
export const COMPONENTS = ['c1', 'c2'];
export const LAYOUT = 'layouts/application';
/** A view includes only those after it. */
export const VIEWS = [LAYOUT, 'page', 'c1', 'p1', 'c2', 'p2'];

const PLACES = ['text', 'title', 'href'];

function nodesOf(view, syntax, depth = 0, isInList = false) {
  const later = VIEWS.slice(Math.max(2, VIEWS.indexOf(view) + 1));
  const one = (is, fields = {}) => fc.record({ is: fc.constant(is), ...fields });
  const among = (names) => fc.constantFrom(...names);
  const [partials, components] = [PARTIALS, COMPONENTS].map((kind) => later.filter((name) => kind.includes(name)));
  const choices = [
    one('text', { text: among(['x', 'é😀', '&amp;']) }),
    one('value', {
      name: among(isInList ? ['label', 'twice'] : ['own', 'soon', 'stock', 'token', 'day']),
      place: among(PLACES),
    }),
    ...(partials.length > 0 ? [one('partial', { name: among(partials) })] : []),
    ...(COMPONENTS.includes(view) && !isInList ? [one('yield', { name: among([undefined, 'foot']) })] : []),
  ];
  if (depth < 3) {
    const body = nodesOf(view, syntax, depth + 1, isInList);
    if (!isInList) {
      choices.push(one('if', { name: among(['yes', 'no', 'late']), body }));
      choices.push(one('each', { body: nodesOf(view, syntax, depth + 1, true) }));
    }
    if (syntax !== 'mustache') {
      const slow = body.map((nodes) => [...nodes, { is: 'value', name: isInList ? 'twice' : 'soon', place: 'text' }]);
      choices.push(
        one('defer', {
          body: fc.oneof(body, slow),
          hasPlaceholder: syntax === 'curly' ? among([true, true, false]) : among([false]),
        }),
      );
      if (components.length > 0)
        choices.push(one('component', { name: among(components), body, foot: fc.option(body) }));
    }
  }
  return fc.array(fc.oneof(...choices), { minLength: depth === 0 ? 1 : 0, maxLength: 3 });
}

const viewOf = (name) =>
  fc.oneof(
    ...['curly', 'curly', 'mustache', 'natural'].map((syntax) =>
      fc.record({
        syntax: fc.constant(syntax),
        nodes: nodesOf(name, syntax),
        isCached: fc.constantFrom(true, false, false),
        isSlow: fc.boolean(),
        fillsHead: fc.boolean(),
      }),
    ),
  );

/** The layout prints the page and the block `head`, which only the page fills. */
export const sites = fc.record(Object.fromEntries(VIEWS.map((name) => [name, viewOf(name)]))).map((site: any) => {
  const wrapped = (name, before, after) => ({ ...site[name], nodes: [...before, ...site[name].nodes, ...after] });
  const head = site.page.syntax === 'mustache' || !site.page.fillsHead ? [] : [{ is: 'head' }];
  return {
    ...site,
    [LAYOUT]: wrapped(LAYOUT, [{ is: 'start' }, { is: 'yield', name: 'head' }], [{ is: 'yield' }]),
    page: wrapped('page', [], head),
  };
});

const START = '<!doctype html><body>';
const placed = (place, text) =>
  ({ text: `<i>${text}</i>`, title: `<i title="${text}"></i>`, href: `<a href="/?q=${text}"></a>` })[place];
const yielded = ({ name }) => (name ? `yield.${name}` : 'yield');

const IN_BRACES = {
  start: () => START,
  text: ({ text }) => text,
  value: ({ name, place }) => placed(place, `{{${name}}}`),
  partial: ({ name }) => `<div>{{> ${name}}}</div>`,
  yield: (node) => `<div>{{${yielded(node)}}}</div>`,
};

const SPELLINGS = {
  curly: {
    ...IN_BRACES,
    head: () => '<div>{{$head}}<i>{{stock}}</i>{{/head}}</div>',
    if: ({ name, body }, inner) => `{{#${name}?}}<div>${inner(body)}</div>{{/${name}?}}`,
    each: ({ body }, inner) => `{{*rows}}<div>${inner(body)}</div>{{/rows}}`,
    defer: ({ body, hasPlaceholder }, inner, name) =>
      `<div>{{%${name} defer}}${inner(body)}${hasPlaceholder ? '{{else}}<p>…</p>' : ''}{{/${name}}}</div>`,
    component: ({ name, body, foot }, inner) =>
      `<div>{{< ${name}}}${inner(body)}${foot ? `<div>{{$foot}}${inner(foot)}{{/foot}}</div>` : ''}{{/${name}}}</div>`,
  },
  mustache: {
    ...IN_BRACES,
    if: ({ name, body }, inner) => `{{#${name}}}<div>${inner(body)}</div>{{/${name}}}`,
    each: ({ body }, inner) => `{{#rows}}<div>${inner(body)}</div>{{/rows}}`,
  },
  natural: {
    ...IN_BRACES,
    value: ({ name, place }) =>
      ({
        text: `<i data-curly="${name}">sample</i>`,
        title: `<i data-curly-title="${name}"></i>`,
        href: `<i data-curly="${name}"></i>`,
      })[place],
    partial: ({ name }) => `<div data-curly="> ${name}"></div>`,
    yield: (node) => `<div data-curly="${yielded(node)}"></div>`,
    head: () => '<div data-curly="$ head"><i data-curly="stock"></i></div>',
    if: ({ name, body }, inner) => `<div data-curly-if="${name}">${inner(body)}</div>`,
    each: ({ body }, inner) => `<div data-curly-each="rows">${inner(body)}</div>`,
    defer: ({ body }, inner, name) => `<div data-curly="% ${name} defer">${inner(body)}</div>`,
    component: ({ name, body, foot }, inner) =>
      `<div data-curly="< ${name}">${inner(body)}${foot ? `<div data-curly="$ foot">${inner(foot)}</div>` : ''}</div>`,
  },
};

export function spell({ syntax, nodes }) {
  let count = 0;
  const inner = (list) => list.map((node) => SPELLINGS[syntax][node.is](node, inner, `f${count++}`)).join('');
  return inner(nodes);
}

/** `valuesOf(view)` gives what each name of that view stands for. */
export function expected(site, valuesOf) {
  const blocks = { head: '' };
  const view = (name, content = {}) =>
    printed(site[name].nodes, { syntax: site[name].syntax, values: valuesOf(name), content });
  const printed = (nodes, around) => nodes.map((node) => printedNode(node, around)).join('');
  const div = (text) => `<div>${text}</div>`;
  function printedNode(node, around) {
    const { syntax, values, content } = around;
    switch (node.is) {
      case 'value': {
        // A natural template sets whole attributes only.
        const place = syntax === 'natural' && node.place === 'href' ? 'text' : node.place;
        const text = String(values[node.name]);
        return placed(
          place,
          place === 'href' ? encodeURIComponent(text) : text.replace('&', '&amp;').replace('<', '&lt;'),
        );
      }
      case 'partial':
        return div(view(node.name));
      case 'yield':
        return div(content[node.name ?? 'body'] ?? '');
      case 'head':
        blocks.head = `<i>${values.stock}</i>`;
        return div('');
      case 'if':
        return values[node.name] ? div(printed(node.body, around)) : '';
      case 'each':
        return values.rows
          .map(({ label }) => div(printed(node.body, { ...around, values: { label, twice: label + label } })))
          .join('');
      case 'defer':
        return div(printed(node.body, around));
      case 'component': {
        const body = printed(node.body, around) + (node.foot ? div('') : '');
        return div(view(node.name, { body, foot: printed(node.foot ?? [], around) }));
      }
      default:
        return IN_BRACES[node.is](node);
    }
  }
  const body = view('page');
  return view(LAYOUT, { body, ...blocks });
}
