import { readFileSync } from 'node:fs';
import { decodeHTMLAttribute } from 'entities';
import { Presenter, compile } from 'express-curly';
import fc from 'fast-check';
import { seeded } from '../../support/seeded';

const source = readFileSync(require.resolve('htmx.org/dist/htmx.js'), 'utf8');
const HCON = new Function(
  `${source.slice(source.indexOf('const HCON'), source.indexOf('class RequestQueue'))} return HCON`,
)();

const PIECES = [...'"\'\\ ,:{}[]<\n', '/>', ' role:admin ', 'role', 'a', 'js:', 'load[run()]', 'every '];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }).map((pieces) => `a${pieces.join('')}z`);
const loose = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));

class Pair extends Presenter.presents('a', 'b') {
  a() {
    return this.props.a;
  }
  b() {
    return this.props.b;
  }
}

/** Gives what a browser reads, or nothing for values that are refused. */
function readerOf(name, value) {
  const page = compile(`<b ${name}="${value.replaceAll('"', '&quot;')}">`, Pair);
  return (a, b) => {
    try {
      return decodeHTMLAttribute(/="([^"]*)"/.exec(page.renderSync({ a, b }))![1]);
    } catch (error) {
      if (error.code !== 'invalid-value') throw error;
    }
  };
}

const joined = (parent, own) => HCON.parse(`${parent},${own}`.replace(/[{}]/g, ''));
const FORMS = ['{"a": {{a}}, "b": "{{b}}"}', 'a:{{a}} b:"{{b}}"', "a:'{{a}}', b:{{b}}"];

test.each(FORMS)("htmx's parser reads %s as given, alone and appended, unless it is refused", (form) => {
  const [alone, appended] = [readerOf('hx-vals', form), readerOf('hx-vals:append', form)];
  fc.assert(
    fc.property(text, text, (a, b) => {
      if (alone(a, b)) expect(HCON.parse(alone(a, b))).toEqual({ a, b });
      if (appended(a, b)) expect(joined('{"role": "guest"}', appended(a, b))).toEqual({ role: 'guest', a, b });
    }),
    seeded(1000),
  );
  expect(appended("it's", 'b')).toBeDefined();
});

test.each([...FORMS, '{"a": "x {{a}}", "b": [{{b}}]}'])('no value adds a key to an inherited %s', (form) => {
  const read = readerOf('hx-vals:inherited', form);
  const member = fc.oneof(loose, fc.array(loose), fc.dictionary(loose, loose));
  fc.assert(
    fc.property(loose, form.endsWith('"}') || form.endsWith('"') ? loose : member, (a, b) => {
      expect(joined(read(a, b) ?? '', 'c:1')).not.toHaveProperty('role');
    }),
    seeded(1000),
  );
});

test.each(['{{a}} {{b}}', '{{a}}{{b}}', "click from:'{{a}}' delay:{{b}}", 'every {{a}} {{b}}'])(
  'no values add a filter to the trigger %s',
  (form) => {
    const read = readerOf('hx-trigger', form);
    fc.assert(
      fc.property(loose, loose, (a, b) => {
        for (const trigger of HCON.split(read(a, b) ?? '')) expect(trigger).not.toMatch(/^\s*(?:every\s+\S+\s*|\S+)\[/);
      }),
      seeded(1000),
    );
  },
);

test('an interval with a comma at which htmx does not split adds no filter', () => {
  expect(HCON.split('every ,/> [run()]')).toHaveLength(1);
  expect(readerOf('hx-trigger', '{{a}}')('every ,/> [run()]', '')).toBeUndefined();
});
