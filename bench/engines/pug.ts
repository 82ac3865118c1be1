import path from 'node:path';
import type { Markup, Value } from '../markup';
import { scratch } from '../scratch';
import type { Engine } from './engine';

const pug = require('pug') as { compile(source: string, options: object): (data: object) => string };

const LAYOUT = 'div#page\n  header= self.page.title\n  main\n    block content\n';

const access = ({ owner, name }: Value): string => `${owner === 'page' ? 'self.' : ''}${owner}.${name}`;
const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

function linesOf(nodes: readonly Markup[]): string[] {
  return nodes.flatMap((node) => {
    if (typeof node === 'string') return `| ${node}`;
    if (node.kind === 'value') return `= ${access(node)}`;
    if (node.kind === 'partial') return `include ${node.name}.pug`;
    const body = indented(linesOf(node.body));
    if (node.kind === 'loop') return [`each ${node.item} in ${access(node.list)}`, ...body];
    if (node.kind === 'condition') return [`if ${access(node.test)}`, ...body];
    const attributes = Object.entries(node.attributes).map(
      ([name, pieces]) =>
        `${name}=${pieces.map((piece) => (typeof piece === 'string' ? `'${piece}'` : access(piece))).join('+')}`,
    );
    return [`${node.tag}${attributes.length > 0 ? `(${attributes.join(' ')})` : ''}`, ...body];
  });
}

/** Pug takes its layout and its partials in as it compiles, so they cost it nothing as it renders. */
export const engine: Engine = {
  prepare({ markup, partials = {}, hasLayout }) {
    const options = { self: true, compileDebug: false, doctype: 'html' };
    if (!hasLayout) return pug.compile(linesOf(markup).join('\n'), options);
    const files = Object.entries(partials).map(([name, nodes]) => [`${name}.pug`, linesOf(nodes).join('\n')] as const);
    const filename = path.join(scratch({ ...Object.fromEntries(files), 'layout.pug': LAYOUT }), 'page.pug');
    return pug.compile(['extends layout.pug', 'block content', ...indented(linesOf(markup))].join('\n'), {
      ...options,
      filename,
    });
  },
};
