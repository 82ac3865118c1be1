export function digest(text: string): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  // As UTF-8, all lone surrogates would be one character.
  return createHash('sha256').update(text, 'utf16le').digest('base64url').slice(0, 27);
}
