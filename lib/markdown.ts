import type MarkdownIt from 'markdown-it';
import { isAllowedUrl } from './html/escape/url';
import { Html } from './html/html';
import { loadPeer, textFor } from './html/peer';

const Parser = loadPeer('markdown-it', 'markdown', () => require('markdown-it') as typeof MarkdownIt);
const parser = new Parser({ html: false, linkify: true });
// Its own test refuses a few schemes. Ours allows a few.
parser.validateLink = (url: string): boolean => isAllowedUrl(url, false, []);

/** Renders Markdown from a stranger. HTML in it stays text, and a link with an unsafe scheme stays text too. */
export function markdown(text: string | null | undefined): Html {
  return new Html(parser.render(textFor('markdown', text)));
}
