import { CurlyError } from '../errors/curly-error';
import { kindOf } from '../errors/diagnostic';

/** Loads an optional peer. `load` holds the `require`, so that a bundler can follow it. */
export function loadPeer<Peer>(name: string, entry: string, load: () => Peer): Peer {
  try {
    return load();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code !== 'MODULE_NOT_FOUND' || !message.includes(`'${name}'`)) throw cause;
    throw new CurlyError('missing-dependency', `express-curly/${entry} needs the package ${name}.`, {
      hint: `Run npm install ${name}.`,
      cause,
    });
  }
}

export function textFor(caller: string, text: unknown): string {
  if (typeof text === 'string' || text === null || text === undefined) return text ?? '';
  throw new CurlyError('invalid-value', `${caller}() was given ${kindOf(text)}.`, {
    hint: 'Give it a string. If the string comes from a promise, await it first.',
  });
}
