import { Presenter, compile } from 'express-curly';
import { readSignature } from '../../../lib/presenter/reflection/signature';
import { codesOf, showing } from '../../support/render';

class Base extends Presenter {
  inherited() {
    return 'inherited';
  }
  protected guarded() {}
  protected opened() {
    return 'closed';
  }
}

class Page extends Base.presents('post') {
  static staticMethod() {}
  field = 'field';
  arrow = () => 'arrow';
  get getter() {
    return this.#hashed();
  }
  public opened() {
    return 'opened';
  }
  setup() {}
  cacheKey() {}
  _underscored() {}
  private hidden() {}
  private get hiddenGetter() {
    return 1;
  }
  private isSecret() {}
  #hashed() {
    return 'getter';
  }
}

test('public methods and getters are visible, inherited ones too', () => {
  expect(compile('{{inherited}} {{getter}} {{opened}}', Page).renderSync({ post: 1 })).toBe('inherited getter opened');
});

test.each([
  ...[
    'hidden',
    'hidden_getter',
    'secret?',
    'guarded',
    '_underscored',
    'constructor',
    'toString',
    'to_string',
    '__proto__',
    'valueOf',
  ],
  ...['props', 'context', 'render', 'content_for', 'setup', 'layout', 'cache_key', 'cacheDuration', 'cacheOptions'],
])('%s is not public', (name) => expect(codesOf(`{{${name}}}`, Page)).toEqual(['non-public-reference']));

test.each(['field', 'arrow', 'hashed', 'staticMethod', 'post', 'presents'])('%s is unknown', (name) => {
  expect(codesOf(`{{${name}}}`, Page)).toEqual(['unknown-reference']);
});

test('exposes is the whole list', () => {
  const Listed = showing({ a: 1, b: 2, isOn: true }, { exposes: ['a', 'on?'] });
  expect(codesOf('{{a}}{{#on?}}{{b}}{{/on?}}', Listed)).toEqual(['non-public-reference']);
});

test('delegates show members of a prop, and a method of the same name wins', () => {
  class Post extends Presenter.presents('post') {
    static delegates = { post: ['title', 'wordCount', 'id'] };
    id() {
      return 'own';
    }
  }
  const post = {
    title: '<',
    id: 1,
    words: 3,
    wordCount() {
      return this.words;
    },
  };
  expect(compile('{{title}} {{word_count}} {{id}}', Post).renderSync({ post })).toBe('&lt; 3 own');
  expect(compile('[{{title}}]', Post).renderSync({ post: null })).toBe('[]');
});

test('only exposed helpers can be called, with their own signatures', () => {
  const helpers = { t: (key, { n = '1' }) => `${key}×${n}`, other: () => 1 };
  const Helped = showing({}, { exposesHelpers: ['t'] });
  expect(compile('{{t.a n=2}}', Helped, { helpers }).renderSync()).toBe('a×2');
  expect(codesOf('{{t}}{{other}}', Helped, { helpers })).toEqual(['wrong-identifier', 'unknown-reference']);
});

test.each([
  { nested: { a: undefined } },
  { exposes: 'a' },
  { delegates: { nope: ['a'] } },
  { template: 1 },
  { cacheKey: 1 },
])('the static %j is refused', (statics) => {
  expect(codesOf('', showing({}, statics))).toEqual(['invalid-presenter']);
});

describe('signatures', () => {
  const summary = (source) =>
    readSignature(source)
      .map(
        (one: any) =>
          (one.kind === 'attributes'
            ? `{${[...one.names].map(([name, needed]) => name + (needed ? '' : '?'))}${one.acceptsAny ? '…' : ''}}`
            : (one.name ?? one.kind)) + (one.isOptional ? '?' : ''),
      )
      .join(' ');

  test.each([
    ['t(key) {}', 'key'],
    ['async *t(/* a, b) */ key = f(")", `${1}`)) { this.#x; super.t(); }', 'key?'],
    ['t({ a, b = 1, "c-d": e, ...rest } = {}) {}', '{a,b?,c-d…}?'],
    ['key => key', 'key'],
    ['function (...args) {}', 'rest'],
    ['["a(b"](x) {}', 'x'],
  ])('%s takes %s', (source, expected) => expect(summary(source)).toBe(expected));

  test.each(['ES2015', 'ES2017', 'ES2022'])('are read through what TypeScript emits for %s', (target) => {
    const { outputText } = require('typescript').transpileModule(
      'class A { async t(key, { a, b = 1, ...rest }) { return [key, a, b, rest]; } }',
      { compilerOptions: { target } },
    );
    expect(summary(String(new Function(`${outputText}; return A`)().prototype.t))).toBe('key {a,b?…}');
  });
});

test('a function in a field is told to become a method', () =>
  expect(() => compile('{{arrow}}', Page)).toThrow('Fields are not visible'));
