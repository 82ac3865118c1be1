import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { choicesIn } from '../engine/engine';
import { messageOf } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';
import { Source } from '../errors/source';
import { decodeSavedText } from '../loading/saved-text';
import type { Props } from '../presenter/props';
import { isMap } from '../values/is-map';
import { NO_HELPERS, engineFrom, type ProjectFlags } from './project';
import { UsageError, type Terminal } from './terminal';

export interface RenderFlags extends ProjectFlags {
  readonly props?: string;
  readonly layout?: string | false;
  readonly fragment?: string[];
}

export async function renderCommand(view: string, flags: RenderFlags, terminal: Terminal): Promise<number> {
  const locals = flags.props === undefined ? {} : await readProps(flags.props);
  const engine = await engineFrom(flags, NO_HELPERS);
  const { layout, fragment } = choicesIn(locals);
  const { text } = await engine.render(engine.pages(), view, locals, {
    layout: flags.layout ?? layout,
    fragment: flags.fragment ?? fragment,
  });
  terminal.print(String(text));
  return 0;
}

async function readProps(file: string): Promise<Props> {
  if (file.trimStart().startsWith('{'))
    throw new UsageError('--props takes the name of a file, or - to read the JSON from standard input.');
  const name = file === '-' ? 'standard input' : file;
  let text: string;
  try {
    text = decodeSavedText(await (file === '-' ? buffer(process.stdin) : readFile(file)), name);
  } catch (error) {
    throw new UsageError(`The props cannot be read. ${messageOf(error)}`);
  }
  const example = 'Give one JSON object, with straight double quotes: {"title": "Hello"}.';
  let props: unknown;
  try {
    props = JSON.parse(text);
  } catch (error) {
    const [, reason, offset] = /^(.*?)(?: at position (\d+).*)?$/s.exec(messageOf(error))!;
    const position = offset === undefined ? undefined : new Source(name, text).positionOf(Number(offset));
    throw new UsageError(
      `${name}${position ? `:${position.line}:${position.column}` : ''} is not JSON: ${reason}\n${example}`,
    );
  }
  if (!isMap(props)) throw new UsageError(`${name} holds ${kindOf(props)}. ${example}`);
  return props;
}
