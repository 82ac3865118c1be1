/**
 * Entity escaping, which most of a render's time goes to. The ways below differ only in the texts that they are fast for.
 */
export const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

const SPECIAL = /[&<>"']/;
const BEYOND_LATIN_1 = /[^\0-\xFF]/;
/** Written out sixteen times, since V8 then checks for the end of the text once for all of them. */
const PLAIN_RUN = new RegExp(`(?:${'[^&<>"\']'.repeat(16)})*[^&<>"']*`, 'y');
const LONGEST_FOR_REGEX = 48;
const SHORTEST_FOR_TABLE = 40;

// V8 has many kinds of string. Looking a method up on each costs more than the work does.
const { charCodeAt, includes, slice } = String.prototype;

const ENTITY_OF_CODE = Array.from({ length: 63 }, (_, code): string | undefined => ENTITIES[String.fromCharCode(code)]);

export function escapeEntities(text: string): string {
  return (text.length > LONGEST_FOR_REGEX ? longHasSpecial(text) : SPECIAL.test(text)) ? escapeAll(text) : text;
}

function longHasSpecial(text: string): boolean {
  // `includes` looks for single bytes, which it finds in many letters of other scripts.
  if (BEYOND_LATIN_1.test(text)) {
    PLAIN_RUN.lastIndex = 0;
    return PLAIN_RUN.test(text) && PLAIN_RUN.lastIndex < text.length;
  }
  return (
    includes.call(text, '&') ||
    includes.call(text, '<') ||
    includes.call(text, '>') ||
    includes.call(text, '"') ||
    includes.call(text, "'")
  );
}

function escapeAll(text: string): string {
  return text.length < SHORTEST_FOR_TABLE || BEYOND_LATIN_1.test(text) ? escapeBySlices(text) : escapeByTable(text);
}

function escapeBySlices(text: string): string {
  let escaped = '';
  let from = 0;
  for (let index = 0, { length } = text; index < length; index++) {
    const code = charCodeAt.call(text, index);
    const entity = code < 63 ? ENTITY_OF_CODE[code] : undefined;
    if (entity === undefined) continue;
    escaped += slice.call(text, from, index) + entity;
    from = index + 1;
  }
  return escaped + slice.call(text, from);
}

const CHUNK = 4096;
const input = Buffer.allocUnsafeSlow(CHUNK);
const output = Buffer.allocUnsafeSlow(CHUNK * 8);
const outputWords = new DataView(output.buffer);
/** Eight bytes for each character of Latin-1: what it becomes, and zeros. */
const spellings = Buffer.from(new ArrayBuffer(256 * 8));
export const spellingWords = new DataView(spellings.buffer);
export const spellingLengths = Uint8Array.from({ length: 256 }, (_, code) =>
  spellings.write(ENTITY_OF_CODE[code] ?? String.fromCharCode(code), code * 8, 'latin1'),
);

function escapeByTable(text: string): string {
  if (text.length <= CHUNK) return output.toString('latin1', 0, spellInput(input.write(text, 'latin1')));
  let escaped = '';
  for (let from = 0; from < text.length; from += CHUNK) escaped += escapeByTable(text.slice(from, from + CHUNK));
  return escaped;
}

/** Copies a whole spelling for each character and steps on by its length, which needs no branch. Gives the end. */
function spellInput(count: number): number {
  let end = 0;
  for (let index = 0; index < count; index++) {
    const code = input[index];
    outputWords.setFloat64(end, spellingWords.getFloat64(code * 8, true), true);
    end += spellingLengths[code];
  }
  return end;
}
