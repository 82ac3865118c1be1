import { parse, serialize } from 'parse5';
import { later } from './render';

/** Gathers a stream. `sofar` gives what has come once nothing more does. */
export function reading(stream) {
  const chunks = [];
  const text = () => Buffer.concat(chunks).toString();
  stream.on('data', (chunk) => chunks.push(chunk));
  const whole = new Promise<string>((resolve, reject) => stream.on('end', () => resolve(text())).on('error', reject));
  whole.catch(() => {});
  return { whole, sofar: () => later(undefined, 8).then(text) };
}

const childrenOf = (node) => (node.childNodes ?? []).flatMap((child) => [child, ...childrenOf(child)]);
const detach = (node, count = 1) => node.parentNode.childNodes.splice(node.parentNode.childNodes.indexOf(node), count);

/** The document that a browser ends with. It insists on what the script takes for granted. */
export function finalDocument(page) {
  const document = parse(page);
  const all = childrenOf(document);
  for (const template of all.filter(
    ({ tagName, attrs }) => tagName === 'template' && /^curly-.{17}-/.test(attrs[0]?.value),
  )) {
    const [start, end] = ['', '/'].map((slash) => all.find(({ data }) => data === slash + template.attrs[0].value));
    expect(detach(template, 2)[1].tagName).toBe('script');
    expect(start.parentNode === end.parentNode).toBe(true);
    const { childNodes } = start.parentNode;
    const from = childNodes.indexOf(start);
    childNodes.splice(from, childNodes.indexOf(end) - from + 1, ...template.content.childNodes);
  }
  return serialize(document);
}
