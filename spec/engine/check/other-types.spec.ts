import { engineWith } from '../../support/project';

test.each([
  ['embed.js', 'embed.js.txt.curly'],
  ['badge.svg', 'badge.svg.xml.curly'],
  ['site.webmanifest', 'site.webmanifest.json.curly'],
])('the page %s gets a warning, which the name %s ends', async (name, remedy) => {
  expect(await engineWith({ [name]: '1' }).check()).toMatchObject([
    { code: 'misnamed-view', severity: 'warning', hint: expect.stringContaining(remedy) },
  ]);
  expect(await engineWith({ [remedy]: '1' }).check()).toEqual([]);
});

test('partials, variants, feeds and pages that say they are HTML get none', async () => {
  const views = { page: '{{> icon.svg}}', 'icon.svg': '', 'page.pl': '', 'feed.atom': '', 'vue.js.html.curly': '' };
  expect(await engineWith(views).check()).toEqual([]);
});
