/* Trusted text for an element whose content is not markup. It is kept, but may not change where the element ends. */
import { CurlyError } from '../../errors/curly-error';
import { lexStyle, startStyle } from '../places/style-lexer';

export function keepStyleSheet(css: string): string {
  const state = startStyle();
  for (const character of css) lexStyle(state, character);
  // The values after it are escaped for the place in which it began.
  if (state.mode !== 'value' || state.pending === '\\') {
    throw new CurlyError('invalid-value', 'A style sheet ends inside a string, a comment, a URL or an escape.', {
      hint: 'Close it in the value.',
    });
  }
  return css.replace(/<\/(?=style|[a-z]*$)/gi, '<\\/').replace(/[</]$/, '$& ');
}

const MARKS = ['</script', '<script', '<!--'];

/** The content of a script that no browser runs. It has no escapes, so what does not fit is refused. */
export function keepDataBlock(text: string): string {
  const tail = /<[^<]{0,7}$/.exec(text)?.[0].toLowerCase();
  const comment = text.lastIndexOf('<!--');
  const isOpen =
    (comment >= 0 && !text.includes('-->', comment + 2)) || (tail && MARKS.some((mark) => mark.startsWith(tail)));
  if (!isOpen && !/<\/?script/i.test(text)) return text;
  throw new CurlyError(
    'invalid-value',
    'The content of a script holds a script tag, or ends inside a comment or a tag.',
    {
      hint: 'That could move the end of the element. Put such markup in a <template>, or print it as JSON: <script type="application/json">{{value}}</script>.',
    },
  );
}
