import type { CodeAction, CompletionItem, Diagnostic, Hover, Location, Position, Range } from 'vscode-languageserver';
import type { ProjectFlags } from '../project';

/*
 * `curly lsp` is two kinds of process. The server speaks to the editor, and runs none of a project's code. For each
 * project it starts a checker, which loads presenters and answers these questions, one at a time. A module cannot be
 * unloaded, so a checker is replaced when code changes, and when code hangs it or ends it.
 */

export interface Answers {
  diagnostics: Diagnostic[];
  completion: CompletionItem[];
  hover: Hover;
  definition: Location;
  fixes: CodeAction[];
}

export interface Question<Topic extends keyof Answers = keyof Answers> {
  readonly topic: Topic;
  readonly file: string;
  /** The cursor is its start. */
  readonly range: Range;
  /** The text of each open file. */
  readonly buffers: ReadonlyArray<readonly [file: string, text: string]>;
}

/** A checker's one argument. */
export interface Setup {
  readonly flags: ProjectFlags;
  /** The files that have stopped an earlier checker, and how. */
  readonly broken: ReadonlyArray<readonly [file: string, reason: string]>;
}

export type FromChecker =
  | { readonly kind: 'answer'; readonly answer: Answers[keyof Answers] | undefined }
  | { readonly kind: 'loading' | 'uses'; readonly file: string }
  /** A file that an answer rested on has changed on the disk. */
  | { readonly kind: 'changed' };

export const START: Position = { line: 0, character: 0 };
export const AT_START: Range = { start: START, end: START };
