import { validate } from 'express-curly';
import { engineWith } from '../../support/project';
import { showing } from '../../support/render';

const Page = showing({ x: '', rows: [] }, { nested: { row: showing({ url: '', name: '' }) } });

test.each([
  ['<input name=^"first_name required value="{{x}}">', 'name'],
  ["<input name=^'first_name required value='{{x}}'>", 'name'],
  ['<input value=^"{{x}} class="{{x}}">', 'value'],
  ['<a href=^"/home>Home</a>\n<a title="{{x}}">x</a>', 'href'],
  ['{{*rows}}<a href=^"{{url}}>{{name}}</a>{{/rows}}', 'href'],
  ['<p title="a > b">{{#x?}}<b class=^"on>{{x}}</b>{{/x?}}', 'class'],
])('a quote that is left open is the fault: %s', (marked, attribute) => {
  const message = expect.stringContaining(`value of \`${attribute}\` is not closed`);
  expect(validate(marked.replace('^', ''), Page)).toMatchObject([
    { code: 'unsafe-place', line: 1, column: marked.indexOf('^') + 1, message },
  ]);
});

test('a page that ends inside the value points at the quote too', async () => {
  const found = await engineWith({ page: '<p class="a>\n<b>b</b></p>' }).check();
  expect(found).toMatchObject([{ line: 1, column: 10 }]);
});

test('a value that only looks so is not blamed for another fault', () => {
  expect(validate('<a title="a > b" rel="set x=" {{x}}="1">', Page)).toMatchObject([
    { message: 'A value cannot stand in the name of an attribute.' },
  ]);
});

test.each([
  '{{*rows}}<a href="{{url}">{{name}}</a>{{/rows}}',
  '{{*rows}}<a href="{{ url }">{{name}}</a>{{/rows}}',
  '{{*rows}}<a href="{{url">{{name}}</a>{{/rows}}',
  '{{*rows}}<a href="{{url x">{{name}}</a>{{/rows}}',
  '{{*rows}<a href="{{url}}">{{name}}</a>{{/rows}}',
  '{{*rows}}<a href="{{url}}">{{name}}</a>{{/rows}',
])('a tag that lacks a brace is the only fault: %s', (source) => {
  expect(validate(source, Page).map(({ code }) => code)).toEqual(['syntax']);
});
