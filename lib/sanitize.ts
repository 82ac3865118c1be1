import type SanitizeHtml from 'sanitize-html';
import { Html } from './html/html';
import { loadPeer, textFor } from './html/peer';

const clean = loadPeer('sanitize-html', 'sanitize', () => require('sanitize-html') as typeof SanitizeHtml);

const RULES: SanitizeHtml.IOptions = {
  allowedTags: [...clean.defaults.allowedTags, 'img', 'del', 'ins'],
  // Without `name` and `id`, which would shadow the page's globals, and without `target`.
  allowedAttributes: {
    a: ['href', 'title'],
    img: ['src', 'alt', 'title', 'width', 'height'],
    ol: ['start'],
    td: ['colspan', 'rowspan'],
    th: ['colspan', 'rowspan'],
  },
  allowedSchemes: ['http', 'https', 'mailto', 'tel', 'sms'],
};

/** Keeps the text, structure, links and images of HTML from a stranger, and drops scripts, styles and forms. */
export function sanitize(markup: string | null | undefined): Html {
  return new Html(clean(textFor('sanitize', markup), RULES));
}
