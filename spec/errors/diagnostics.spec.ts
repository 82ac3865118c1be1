import { CurlyError, Presenter, compile } from 'express-curly';
import { failureOf, later, showing } from '../support/render';

test('a failed compile shows all faults, each with an excerpt and a remedy', async () => {
  class ShowPresenter extends Presenter {
    title() {}
    private secret() {}
  }
  const source = '<main>\n\n<h1>{{titel}}</h1>\n\t{{secret}} <a href={{title}}>\n';
  const error = await failureOf(() => compile(source, ShowPresenter, { filename: 'views/posts/show.curly' }));
  expect(error).toBeInstanceOf(CurlyError);
  expect(error.message).toMatchSnapshot();
  expect(error.diagnostics.map(({ code, line, column }) => [code, line, column])).toEqual([
    ['unknown-reference', 3, 7],
    ['non-public-reference', 4, 4],
    ['unsafe-place', 4, 23],
  ]);
});

test('a long line is cut to the part around the fault', async () => {
  const { message } = await failureOf(() => compile(`${'x'.repeat(5000)}{{nope}}${'y'.repeat(5000)}`, showing({})));
  expect(message).toMatch(/x{{nope}}y/);
  expect(message.length).toBeLessThan(600);
});

describe.each([
  [
    'throws',
    (error) => () => {
      throw error;
    },
  ],
  ['rejects', (error) => () => later().then(() => Promise.reject(error))],
])('a method that %s', (_, failing) => {
  const run = (thrown) => {
    const partials = { part: compile('\n\n {{boom}}', showing({ boom: failing(thrown) }), { filename: 'part.curly' }) };
    return failureOf(compile('{{> part}}', { partials }).render());
  };

  test("gives the same error, with the template's line in its stack", async () => {
    const error = Object.assign(new RangeError('no such post'), { status: 404 });
    expect(await run(error)).toBe(error);
    expect(error).toMatchObject({
      status: 404,
      message: 'no such post',
      stack: expect.stringContaining('at template (part.curly:3:4)'),
    });
  });

  test.each([undefined, null, 0, 'route'])('%j gives a real error', async (thrown) => {
    expect(await run(thrown)).toMatchObject({ code: 'render-failed', diagnostics: [{ file: 'part.curly', line: 3 }] });
  });

  test('a frozen error is passed on', async () => {
    const error = Object.freeze(new Error('frozen'));
    expect(await run(error)).toBe(error);
  });
});
