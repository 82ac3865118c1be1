import { outputOf, project } from '../support/project';
import { MISTAKES, ONLY_UNTYPED, RIGHT, WRONG, proofOf, tsconfig } from '../support/typed-project';

jest.setTimeout(900_000);

test.each([5, 6, 7])('with TypeScript %i, --types proves right code and finds each wrong type', (version) => {
  const site = project({ ...RIGHT, 'package.json': '{}', 'tsconfig.json': tsconfig() });
  outputOf(site.run('npm', ['install', '--no-audit', '--no-fund', `typescript@${version}`], { timeout: 800_000 }));
  site.link('@types');
  expect(proofOf(site, '--config=curly.ts')).toMatchObject({
    found: [],
    summary: expect.stringMatching(ONLY_UNTYPED),
  });
  expect(proofOf(site.write(WRONG)).found.filter((one) => !one.endsWith('unused-presenter'))).toEqual(MISTAKES);
});
