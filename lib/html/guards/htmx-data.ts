/* `hx-vals`, `hx-headers` and `hx-config`. Their values come spelled as JSON, which HCON does not read as such. */
import { unicodeEscape } from '../escape/script';
import { CODE_PREFIX, countEntries, parseJson, spotsIn, withoutBraces, type Spot } from './hcon';
import { givesSameKeys, type Joining } from './htmx-readback';
import { refuseCodeSettings } from './htmx-settings';
import { GAP, type MarkedAttribute, type Value } from './marked';

interface Reading {
  /** The attribute can be read as JSON or code too: by htmx 2, or where it is not joined. */
  readonly isAlsoJson: boolean;
  /** It is read as HCON only if another attribute is appended, or white space comes first. */
  readonly isRarelyHcon: boolean;
  readonly isAppended: boolean;
}

const JSON_STRING = /"((?:[^"\\]|\\.)*)"(:?)/g;
const AS_JSON = `Write the attribute as JSON, without :append: hx-vals='{"name": {{value}} }'.`;

export function guardData(attribute: MarkedAttribute, joining: Joining): string {
  return attribute.print(spellData(attribute, joining));
}

/** `hx-config` can replace the action of a request. */
export function guardConfig(attribute: MarkedAttribute, joining: Joining): string {
  const spellings = spellData(attribute, joining);
  refuseCodeSettings(attribute, spellings);
  return attribute.print(spellings);
}

function spellData(attribute: MarkedAttribute, joining: Joining): string[] {
  const { outline, values, given } = attribute;
  const whole = attribute.read();
  const [isJson, isAppended] = [whole.startsWith('{'), joining === 'appended'];
  if (isJson ? joining === 'alone' : CODE_PREFIX.test(whole) && !isAppended) return given;
  const sample = attribute.read(values.map(({ form }) => (form === 'json' ? '""' : '')));
  const isMeantAsJson = /^\s*(?:\{|js:|javascript:)/.test(whole);
  const isAlsoJson = isMeantAsJson || parseJson(`{${sample}}`) !== undefined;
  const reading = { isAlsoJson, isRarelyHcon: isMeantAsJson && !isAppended, isAppended };
  const asRead = isJson || isAppended ? withoutBraces(outline) : outline;
  const spots = spotsIn(asRead);
  const isBareKey = ({ form, text }: Value, index: number): boolean =>
    form === 'json' &&
    spots[index].isKey &&
    /^(?:"[^"]|\[[^\]])/.test(text) &&
    !/^\s*:/.test(attribute.texts[index + 1]);
  if (!isAlsoJson && values.some(isBareKey))
    attribute.refuse('would be read as a key', 'Give an object, or write the key in the template.');
  const spellings = values.map(
    (value, index) =>
      (isJson && outline === GAP ? spellMembers(value.text, reading) : spellValue(value, spots[index], reading)) ??
      attribute.refuse('would not reach htmx 4 as one value, since its syntax has no escapes', AS_JSON),
  );
  if (!isAlsoJson && countEntries(attribute.read(spellings)) > countEntries(outline))
    attribute.refuse('would add a key', AS_JSON);
  // JSON keeps its own spelling where that does no harm if it is read as HCON.
  const mayStay = isAlsoJson && !isAppended && !given.some((text) => text.includes('\\"'));
  const respelled = attribute.read(spellings);
  return mayStay && respelled !== whole && givesSameKeys(whole, respelled) ? given : spellings;
}

/** Gives nothing where there is no spelling. */
function spellValue({ form, text }: Value, spot: Spot, reading: Reading): string | undefined {
  if (form === 'string') {
    if (spot.closer) return spellQuoted(text, spot, reading);
    return reading.isAlsoJson ? unbroken(text) : unlessBroken(text);
  }
  const isOwnToken = spot.isAlone && !spot.closer;
  if (isOwnToken && text.startsWith('"')) {
    if (!reading.isAlsoJson && !spot.isKey && isRetyped(JSON.parse(text) as string))
      return `'${text.replace(/[{}]/g, unicodeEscape)}'`;
    const inside = spellQuoted(text.slice(1, -1), { ...spot, closer: '"' }, reading);
    return inside === undefined ? undefined : `"${inside}"`;
  }
  if (!/^["[{]/.test(text)) return text;
  if (reading.isAppended && /[{,]/.test(text)) return undefined;
  if (reading.isAlsoJson) return text.startsWith('"') ? `"${unbroken(text.slice(1, -1))}"` : disguised(text);
  // What is in single quotes is read as JSON, and ours holds none of them.
  return isOwnToken && !spot.isKey && /[\s,]/.test(text) ? `'${text}'` : unlessBroken(text);
}

/** HCON trims what is in quotes, and reads it as JSON if it can. */
function isRetyped(text: string): boolean {
  const read = parseJson(text);
  return text !== text.trim() || (read !== undefined && (typeof read === 'object' || `${read as string}` !== text));
}

/** The inside of a string, given as JSON spells it. */
function spellQuoted(spelled: string, spot: Spot, reading: Reading): string | undefined {
  const text = JSON.parse(`"${spelled}"`) as string;
  const { isAlsoJson, isRarelyHcon, isAppended } = reading;
  if (isRarelyHcon && !spelled.includes('\\"')) return spelled;
  const isAltered = (isAppended && /[{}]/.test(text)) || ((isAlsoJson || isAppended) && /[\\\p{Cc}]/u.test(text));
  if (!isAltered && !text.includes(spot.closer!)) return text;
  if (spot.isAlone && !spot.isKey) {
    const json = JSON.stringify(text)
      .slice(1, -1)
      .replace(/[\s,'{}]/g, unicodeEscape);
    // HCON takes a string with a quote in mid-word for a bare word, and reads that as JSON.
    if (spot.closer === '"' && text.includes('"')) return json;
    if (spot.closer === "'" && !isAlsoJson) return `"${json}"`;
  }
  return isAlsoJson && !isAppended ? withoutQuotes(spelled) : undefined;
}

/** An object that is the whole attribute. Its keys are meant to be keys. */
function spellMembers(json: string, reading: Reading): string | undefined {
  const members = Object.entries(JSON.parse(json) as object).map(([key, member]) =>
    [key, member].map((side, index) => {
      const text = JSON.stringify(side).replace(/[<>&'\u2028\u2029]/g, unicodeEscape);
      return spellValue(
        { form: 'json', text, at: 0 },
        { isKey: index === 0, closer: undefined, isAlone: true },
        reading,
      );
    }),
  );
  return members.flat().includes(undefined) ? undefined : `{${members.map((pair) => pair.join(':')).join(',')}}`;
}

function withoutQuotes(spelled: string): string {
  return spelled.replace(/\\./g, (escape) => (escape === '\\"' ? unicodeEscape('"') : escape));
}

/** The same string for JSON, and one word for HCON. */
function unbroken(spelled: string): string {
  return withoutQuotes(spelled).replace(/[\s,]/g, unicodeEscape);
}

function unlessBroken(text: string): string | undefined {
  return /[\s,]|\\"/.test(text) ? undefined : text;
}

/** HCON takes what follows a comma in a list or an object for a key. So spelled, that is no key that anyone reads. */
function disguised(json: string): string {
  return json.replace(JSON_STRING, (_, inside: string, colon: string, at: number) => {
    const word = unbroken(inside);
    return `"${json[at - 1] === ',' ? word.replace(/^[^\\]/, unicodeEscape) : word}"${colon}`;
  });
}
