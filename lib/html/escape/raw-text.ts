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

/** The content of a script that no browser runs. A `<` that could move the end of the element becomes an entity. */
export function keepDataBlock(text: string): string {
  const lastClose = text.lastIndexOf('-->');
  return text.replace(/</g, (bracket, at: number) => {
    // At the end of the value this is only the start of a mark, which what follows could complete.
    const ahead = text.slice(at, at + MARKS[0].length).toLowerCase();
    const isMark = MARKS.some((mark) => ahead.startsWith(mark) || mark.startsWith(ahead));
    const isClosedComment = ahead.startsWith('<!--') && lastClose >= at + 2;
    return isMark && !isClosedComment ? '&lt;' : bracket;
  });
}
