import { readdirSync } from 'node:fs';
import path from 'node:path';
import * as library from 'express-curly';
import { caseSet } from '../support/needs';

const { compile, validate } = library;
const curlyCases = caseSet('curly-cases');

describe('the cases rendered by Ruby Curly', () => {
  if (!curlyCases) return void test.skip('need ../shared/curly-cases', () => {});
  const { Page, props } = require(path.join(curlyCases, 'presenters.cjs'))(library);
  const cases = require(path.join(curlyCases, 'cases.json'));

  test.each(cases.filter((one) => !one.invalid))('case %# gives the same bytes', ({ template, expected }) => {
    expect(compile(template, Page).renderSync(props)).toBe(expected);
  });

  test.each(cases.filter((one) => one.invalid))('refusal %# is refused too', ({ template }) => {
    expect(validate(template, Page)).toContainEqual(expect.objectContaining({ severity: 'error' }));
    expect(() => compile(template, Page)).toThrow(library.CurlyError);
  });
});

describe.each(['mustache-spec', 'mustache-optional'])('the cases of %s', (name) => {
  const mustacheSpec = caseSet(name);
  if (!mustacheSpec) return void test.skip(`need ../shared/${name}`, () => {});
  const files = readdirSync(mustacheSpec).filter((file) => file.endsWith('.json'));
  const cases = files.flatMap((file) => require(path.join(mustacheSpec, file)).tests.map((one) => ({ ...one, file })));

  test.each(cases)('$file: $name', ({ template, partials, data, expected }) => {
    expect(compile(template, { syntax: 'mustache', escape: 'entities', partials }).renderSync(data)).toBe(expected);
  });
});
