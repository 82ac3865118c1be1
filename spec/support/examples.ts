import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './project';

/** The code blocks of a page. One whose first line is a comment with a path is that file. */
export function examplesIn(page) {
  const text = readFileSync(path.join(ROOT, page), 'utf8');
  return [...text.matchAll(/^```(ts|js|html)\n([^]*?)^```$/gm)].map(([, language, code], index) => {
    const named = /^(?:\/\/|\{\{!|<!--) (\S+\.\w+)(?: \}\}| -->)?\n/.exec(code)?.[1];
    return { code, language, file: named ?? `example-${index}.${language}` };
  });
}
