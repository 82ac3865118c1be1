import { CurlyError } from '../../errors/curly-error';

/** Rises when a module that an earlier `curly build` wrote would be misread. */
export const BUILT_FORMAT = 1;

export const REBUILD = 'Run `npx curly build --out FILE` again, and then the bundler.';

/** The default export of the module that `curly build` writes. All but `format` may change in any release. */
export interface Built {
  readonly format: number;
  readonly [part: string]: unknown;
}

/** A folder, named from the top of the project, with something for each of its files. */
export type HeldFolder<Content> = readonly [root: string, files: ReadonlyArray<readonly [relative: string, Content]>];

/** One way from a presenter to another: to its base, to a key of its `nested`, or to a block that `shows` gave it. */
export type Link = 'base' | `nested ${string}` | `shows ${string}`;

/** What the source tells of a class, and its bundled code does not. */
export interface ClassRecord {
  /** The index of a module, and the links from its presenter to this class. Without them, it is known by its looks. */
  readonly at?: readonly [module: number, ...Link[]];
  readonly name: string;
  readonly file?: string;
  /** Stands for the text of the file. */
  readonly digest: string;
  /** Its own methods, each with its parameters, and its accessors. */
  readonly members: ReadonlyArray<readonly [name: string, parameters?: string]>;
  readonly hidden: ReadonlyArray<readonly [name: string, modifier: string]>;
  /** One for each of its own statics that the source spells out, and that tell classes apart. */
  readonly marks?: readonly string[];
}

export interface Contents {
  /** With the text of each template. */
  readonly views: ReadonlyArray<HeldFolder<string>>;
  /** With the index of each file's module. */
  readonly presenters: ReadonlyArray<HeldFolder<number>>;
  readonly classes: readonly ClassRecord[];
  /** A function, since a presenter may import the engine, and so be loaded after this module. */
  modules(): readonly unknown[];
}

export const NO_CONTENTS: Contents = { views: [], presenters: [], classes: [], modules: () => [] };

export function contentsOf(built: Built): Contents {
  if (built.format === BUILT_FORMAT) return built as unknown as Contents;
  throw new CurlyError('invalid-option', 'The `built` module was written by another version of express-curly.', {
    hint: REBUILD,
  });
}
