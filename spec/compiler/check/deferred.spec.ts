import { codesOf, showing } from '../../support/render';

describe('the check of a deferred fragment', () => {
  const Page = showing({ a: 1 });
  const partials = { open: '<div>', box: '<div>{{yield}}</div>', titled: '{{$title}}T{{/title}}' };
  const codes = (source) =>
    codesOf(source.replace('[', '{{%f defer}}').replace('|', '{{else}}').replace(']', '{{/f}}'), Page, { partials });

  test.each([
    '<ul>[<li>a</li>|<li>b</li>]</ul>',
    '<table><tbody>[<tr><td>a<td>b</tr>|<tr><td>c</td></tr>]</tbody></table>',
    '<table><tr>[<td>a</td>|]</tr></table>',
    '[<tr><td>a</td></tr>|]',
    '<p>[{{a}}|…]</p>',
    '[{{#a?}}<a href="/">{{/a?}}x{{#a?}}</a>{{/a?}}|]',
    '[{{*a}}{{#@first?}}<ul>{{/@first?}}<li>x</li>{{#@last?}}</ul>{{/@last?}}{{/a}}|]',
    '[<svg><path d="M"/></svg><br><script>"</div>"</script><!-- <b> --><a title=">"></a>|]',
    '[{{> open}}</div>{{< box}}{{$aside}}x{{/aside}}{{/box}}|]',
    '<select>[<option>a]</select>',
  ])('takes %s', (source) => expect(codes(source)).toEqual([]));

  test.each([
    '[<div>|]',
    '<div>[|</div>]',
    '[{{#a?}}<b>{{/a?}}|]',
    '[{{> open}}|]',
    '<ul>[<li>a|]</ul>',
    '<p>[<div></div>|]</p>',
    '<p><b>[|{{< box}}x{{/box}}]</b></p>',
    '<a href="/">[<a href="/"></a>|]</a>',
    '<form>[<form></form>|]</form>',
    '<div>[<tr></tr>|]</div>',
    '[<table><form></form></table>|]',
    '<table>[<tr></tr>|]</table>',
    '<table><tbody>[<tr></tr>|Loading]</tbody></table>',
    '<table><tbody>[<td></td>|]</tbody></table>',
    '<select>[<option></option>|]</select>',
    '<svg><g>[|]</g></svg>',
    '<math>[|]</math>',
    '<a title="[|]">',
  ])('refuses %s', (source) => expect(codes(source)).toEqual(['unsafe-place']));

  test.each([
    ['[{{$title}}T{{/title}}]', 'deferred-fill'],
    ['[|{{> titled}}]', 'deferred-fill'],
    ['{{< box}}[{{$aside}}x{{/aside}}]{{/box}}', 'deferred-fill'],
    ['[|{{nope}}]', 'unknown-reference'],
    ['{{%f}}|]', 'unexpected-tag'],
    ['{{%f later}}|]', 'syntax'],
  ])('finds in %s the fault %s', (source, code) => expect(codes(source)).toEqual([code]));
});
