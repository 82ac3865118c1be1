/** Where a command writes. */
export interface Terminal {
  print(text: string | Uint8Array): void;
  warn(text: string): void;
  /** Replaces the line of progress. Nothing is shown where the output is not a terminal. */
  progress(text: string): void;
  readonly printsColour: boolean;
  flush(): Promise<void>;
}

/** Wrong use of the command, as opposed to a fault in a template. */
export class UsageError extends Error {}

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

export function painter({ printsColour }: Terminal): Paint {
  return (colour, text) => (printsColour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function processTerminal(): Terminal {
  const { stdout, stderr, env } = process;
  const print = stdout.write.bind(stdout);
  // What a presenter logs as it loads must not get into the JSON or the page.
  stdout.write = stderr.write.bind(stderr);
  // A reader such as `head` may stop early.
  for (const stream of [stdout, stderr]) stream.on('error', () => undefined);
  const isCapable = env.TERM !== 'dumb';
  return {
    print: (text) => void print(text),
    warn: (text) => void stderr.write(text),
    progress: (text) => void (stderr.isTTY && isCapable && stderr.write(`\r\x1b[K${text}`)),
    printsColour: Boolean(stdout.isTTY) && isCapable && !env.NO_COLOR,
    async flush() {
      await new Promise((resolve) => print('', resolve));
      await new Promise((resolve) => stderr.write('', resolve));
    },
  };
}
