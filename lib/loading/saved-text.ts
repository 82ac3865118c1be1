import { isUtf8 } from 'node:buffer';
import { CurlyError } from '../errors/curly-error';
import { diagnoseFile } from '../errors/diagnostic';

/** The text of a file as people save it: in UTF-8, or in UTF-16 with a byte-order mark, with any line ends. */
export function decodeSavedText(bytes: Buffer, file: string): string {
  return decode(bytes, file)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

function decode(bytes: Buffer, file: string): string {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') throw unreadable(file, '', 'It is in UTF-32.');
  if (mark.startsWith('fffe') || mark.startsWith('feff')) {
    if (bytes.length % 2 === 1) throw unreadable(file, '', 'It starts as UTF-16, but ends in half a character.');
    return (mark.startsWith('feff') ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  }
  const nul = bytes.indexOf(0);
  if (nul >= 0) {
    throw unreadable(
      file,
      bytes.toString('utf8', 0, nul),
      'It holds a zero byte, so it is binary, or UTF-16 without a byte-order mark.',
    );
  }
  if (isUtf8(bytes)) return bytes.toString();
  const repaired = Buffer.from(bytes.toString());
  let offset = bytes.findIndex((byte, index) => byte !== repaired[index]);
  if (offset < 0) offset = bytes.length - 1;
  const cause = `The byte 0x${bytes.toString('hex', offset, offset + 1)} is not UTF-8, so the file is probably in a legacy code page such as Windows-1252.`;
  throw unreadable(file, bytes.toString('utf8', 0, offset), cause);
}

/** `before` is the text up to the fault. */
function unreadable(file: string, before: string, cause: string): CurlyError {
  const lines = before.split(/\r\n?|\n/);
  const fault = diagnoseFile(file, {
    code: 'unreadable-file',
    message: `This file cannot be read. ${cause}`,
    hint: 'Save it as UTF-8.',
  });
  return CurlyError.from([{ ...fault, line: lines.length, column: lines[lines.length - 1].length + 1 }]);
}
