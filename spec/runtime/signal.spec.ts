import { once } from 'node:events';
import { get } from 'node:http';
import express from 'express';
import { Presenter } from 'express-curly';
import { serve } from '../support/browser';
import { engineWith } from '../support/project';
import { until } from '../support/redis';
import { failureOf, gate, later, showing } from '../support/render';

/** A method that ends when its gate opens, or else when its signal fires. */
function listening() {
  const signals = [];
  const { open, opened } = gate();
  function slow(this: any) {
    const { signal } = this.context;
    signals.push(signal);
    return Promise.race([opened, once(signal, 'abort').then(() => signal.throwIfAborted())]);
  }
  return { signals, open, slow };
}

test('it fires with the error when the render fails, and never when it succeeds', async () => {
  const { signals, open, slow } = listening();
  const bad = jest.fn().mockRejectedValueOnce(new Error('away'));
  const curly = engineWith({ page: '{{slow}}{{bad}}' }, { page: showing({ slow, bad }) });
  const error = await failureOf(curly.render('page'));
  open('x');
  expect([await curly.render('page'), signals[0].reason, signals[1].aborted]).toEqual(['x', error, false]);
});

test.each([{}, { cacheKey: 1 }])('it fires when timeMs passes, with %j', async (members) => {
  const { signals, slow } = listening();
  const curly = engineWith({ page: '{{slow}}' }, { page: showing({ slow, ...members }) }, { limits: { timeMs: 500 } });
  expect(await failureOf(curly.render('page'))).toBe(signals[0].reason);
});

test('it fires when a Readable is destroyed', async () => {
  const { signals, slow } = listening();
  const onStreamError = jest.fn();
  const stream = engineWith(
    { page: 'a{{%f defer}}{{slow}}{{/f}}' },
    { page: showing({ slow }) },
    { onStreamError },
  ).stream('page');
  for await (const chunk of stream) if (chunk) break;
  await later();
  expect([signals[0].aborted, onStreamError.mock.calls]).toEqual([true, []]);
});

test('it fires at the end of a stream in which a fragment has failed', async () => {
  const { signals, slow } = listening();
  const page = showing({ slow, bad: () => Promise.reject(new Error('away')) });
  const stream = engineWith({ page: '{{%f defer}}{{slow}}{{bad}}{{/f}}' }, { page }, { onStreamError() {} }).stream(
    'page',
  );
  await once(stream.resume(), 'close');
  expect(signals[0].reason.message).toBe('away');
});

test('a presenter that is made alone has one', () => expect(new Presenter({}).context.signal.aborted).toBe(false));

describe.each(['render', 'renderStream'])('when the client of res.%s leaves', (method) => {
  test('it fires, nothing is reported, and a cached render goes on for the others', async () => {
    const [own, shared] = [listening(), listening()];
    const reported = jest.fn();
    const presenters = { page: showing({ slow: own.slow }), part: showing({ cacheKey: 1, slow: shared.slow }) };
    const templates = { page: '{{%f defer}}{{slow}}{{> part}}{{/f}}', part: '{{slow}}' };
    const curly = engineWith(templates, presenters, { onStreamError: reported });
    const app = express();
    curly.install(app);
    app.get('/', (_req, res) => res[method]('page')).use((error, _req, _res, _next) => reported(error));
    const site = await serve(app);
    const leaving = get(site.url).on('error', () => {});
    await until(() => shared.signals.length === 1);
    const waiting = curly.render('part');
    leaving.destroy();
    await until(() => own.signals[0].aborted);
    shared.open(await later('x', 3));
    expect([await waiting, shared.signals.map(({ aborted }) => aborted), reported.mock.calls]).toEqual([
      'x',
      [false],
      [],
    ]);
    await site.close();
  });
});
