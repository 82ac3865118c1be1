import { raw } from 'express-curly';
import { engineWith } from '../../support/project';
import { render, showing } from '../../support/render';

test.each([
  ['<a><![CDATA[{{v}}]]>{{v}}</a>', 'a&b', '<a><![CDATA[a&b]]>a&amp;b</a>'],
  ['<![CDATA[{{v}}]]>', ']]>', '<![CDATA[]]]]><![CDATA[>]]>'],
  ['<![CDATA[]]{{v}}]]>', '>', '<![CDATA[]]]]><![CDATA[>]]>'],
  ['<![CDATA[{{v}}>]]>', ']]', '<![CDATA[]]]]><![CDATA[>]]>'],
  ['<![CDATA[{{#v?}}{{v}}{{/v?}}<br>]]>', '<', '<![CDATA[&lt;<br>]]>'],
  ['<![CDATA[<p>{{v}}</p>]]>', raw('<b>]]>'), '<![CDATA[<p><b>]]]]><![CDATA[></p>]]>'],
  ['<a b="{{v}}">{{v}}</a>', '\n', '<a b="&#10;">\n</a>'],
  ['<!--{{v}}-->', 'a-b--c-', '<!--a-b&#45;-c&#45;-->'],
  ['<!-- <![CDATA[ -->{{v}}', '<', '<!-- <![CDATA[ -->&lt;'],
  ['{{^v?}}<![CDATA[{{/v?}}{{v}}', '<', '&lt;'],
])('%s with value %# is printed for its region', (source, v, expected) =>
  expect(render(source, { v }, { format: 'xml' })).toBe(expected),
);

test('an HTML partial reads back from CDATA and from an attribute', async () => {
  const curly = engineWith(
    { 'feed.rss': '<a b="{{> post}}"><![CDATA[{{> post}}]]></a>', post: '<b>{{v}}</b>' },
    { post: showing({ v: '&' }) },
  );
  expect(await curly.render('feed.rss')).toBe('<a b="&lt;b&gt;&amp;amp;&lt;/b&gt;"><![CDATA[<b>&amp;</b>]]></a>');
});

test('a feed takes HTML partials as markup, and an HTML layout only where that is asked for', async () => {
  const page = showing({ v: 'a&b' });
  const curly = engineWith(
    {
      'feed.rss': '<channel>{{> item}}{{< box}}<b>{{v}}</b>{{/box}}</channel>',
      item: '<item>{{v}}</item>',
      box: '<box>{{yield}}</box>',
      'layouts/own.rss': '<own>{{yield}}</own>',
      'layouts/feed': '<rss>{{yield}}</rss>',
      'layouts/application': '<html>{{yield}}</html>',
    },
    { feed: page, item: page },
  );
  const channel = '<channel><item>a&amp;b</item><box><b>a&amp;b</b></box></channel>';
  expect(await curly.render('feed.rss')).toBe(channel);
  expect(await curly.render('feed.rss', { layout: 'feed' })).toBe(`<rss>${channel}</rss>`);
  expect(await curly.render('feed.rss', { layout: 'own.rss' })).toBe(`<own>${channel}</own>`);
  await expect(curly.render('feed.rss', { layout: 'typo' })).rejects.toMatchObject({ code: 'missing-layout' });
});
