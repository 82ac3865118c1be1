import path from 'node:path';
import type { View } from '../../compiler/view';
import { diagnoseFile, quote, type Diagnostic } from '../../errors/diagnostic';

/** A list, since any other suffix may name a variant or a language, as in `show.mobile` and `show.pl`. */
const XML_TYPE = /^(?:svg|xsl|xslt|xsd|rdf|opml|kml|gpx|plist|wsdl)$/;
const JSON_TYPE = /^(?:webmanifest|geojson|jsonld|json5|map)$/;
const TEXT_TYPE =
  /^(?:[cm]?js|jsx|tsx?|s?css|csv|tsv|ics|vcf|vtt|md|markdown|ya?ml|toml|ini|conf|sql|sh|tex|text|eml)$/;

/** Warns of a page that is named for a type which it is not escaped for, or sent as. */
export function misnamedView({ name, format, source }: View): Diagnostic[] {
  const type = path.posix.extname(name).slice(1).toLowerCase();
  const suffix = XML_TYPE.test(type) ? 'xml' : JSON_TYPE.test(type) ? 'json' : TEXT_TYPE.test(type) && 'txt';
  const file = path.basename(source.file);
  if (format !== 'html' || !suffix || file.startsWith('_') || /\.html(?:\.\w+)?$/.test(file)) return [];
  const renamed = (to: string): string => quote(file.replace(/\.\w+$/, `.${to}$&`));
  const escaping = suffix === 'txt' ? 'escapes nothing' : `escapes for ${suffix.toUpperCase()}`;
  const warning = diagnoseFile(source.file, {
    code: 'misnamed-view',
    message: `The view ${quote(name)} is named for another type, but it is escaped and sent as HTML.`,
    hint: `Name the file ${renamed(suffix)}, which ${escaping}, and call res.type('${type}') before you render it. If it is HTML, name it ${renamed('html')}.`,
  });
  return [{ ...warning, severity: 'warning' }];
}
