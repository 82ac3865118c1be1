import { Presenter, optional } from 'express-curly';
import { transformSync } from 'esbuild';
import { project } from '../support/project';

/** Evaluates a class, so that its fields are defined whatever compiles this spec. */
const classOf = (members, target = 'es2022') => {
  const source = `class Page extends Base { static template = '{{value}}'; ${members} }`;
  const { code } = transformSync(source, {
    loader: 'ts',
    target,
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } },
  });
  return (Base) => new Function('Base', `${code} return Page;`)(Base);
};
const render = (Class) => project().curly().render(Class, { x: 7 });
const Base = Presenter.presents('x');

describe.each(['es2022', 'es2020'])('a field with no value, defined for %s', (target) => {
  test.each([Base, Presenter.presents({ x: optional(() => 1) })])('hides neither props nor context', async (Given) => {
    const members = 'props!: any; context!: any; value() { return this.props.x + this.context.locals.x; }';
    expect(await render(classOf(members, target)(Given))).toBe('14');
  });

  test('keeps the props that a constructor has passed on', async () => {
    const members = 'props!: any; constructor({ x }) { super({ x: x + 1 }); } value() { return this.props.x; }';
    expect(await render(classOf(members, target)(Base))).toBe('8');
  });

  test.each(['props', 'context'])('is named, with the remedy, when another field reads %s', async (field) => {
    const Class = classOf(`${field}!: any; early = this.${field}.x; value() {}`, target)(Base);
    await expect(render(Class)).rejects.toMatchObject({
      code: 'invalid-presenter',
      message: expect.stringContaining(`declare ${field}`),
    });
  });

  test('is not blamed where there is none', async () => {
    const Class = classOf('early = this.props.y.z; value() { const { props } = this; return props; }', target)(Base);
    await expect(render(Class)).rejects.toThrow(/^(?![^]*declare)[^]*reading 'z'/);
  });
});
