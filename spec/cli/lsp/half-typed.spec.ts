import { readFileSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'glob';
import { Checker } from '../../../lib/cli/lsp/checker';
import { ROOT, outputOf, project } from '../../support/project';

const checker = new Checker({ flags: {}, broken: [] }, () => {});
const VIEWS = globSync('views/**/*.curly', { cwd: ROOT }).sort();

test.each(VIEWS)('every prefix of %s is answered, and the whole has no fault', async (name) => {
  const file = path.join(ROOT, name);
  const whole = readFileSync(file, 'utf8');
  let diagnostics;
  for (let length = 0; length <= whole.length; length++) {
    const lines = whole.slice(0, length).split('\n');
    const start = { line: lines.length - 1, character: lines.at(-1).length };
    const ask = (topic) =>
      checker.answer({ topic, file, range: { start, end: start }, buffers: [[file, lines.join('\n')]] });
    for (const topic of ['completion', 'hover', 'definition', 'fixes']) await ask(topic);
    diagnostics = await ask('diagnostics');
    for (const { range } of diagnostics) expect(range.end.line).toBeLessThan(lines.length);
  }
  expect(diagnostics).toEqual([]);
});

test('requiring the package loads nothing of the server', () => {
  const script = "require('express-curly').createCurly(); console.log(Object.keys(require.cache).join())";
  expect(outputOf(project().link().node(['-e', script]))).not.toMatch(/vscode|dist.cli/);
});
