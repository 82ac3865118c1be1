import type { Store } from '../cache/store';
import { Template } from '../compiler/template';
import type { View } from '../compiler/view';
import { CurlyError } from '../errors/curly-error';
import { kindOf, type Diagnostic } from '../errors/diagnostic';
import { templateOf } from '../loading/inline-view';
import type { Helpers } from '../presenter/context';
import { isPresenterClass, type PresenterClass, type PropsOf } from '../presenter/presenter';
import type { Untyped } from '../presenter/props';
import { FORMATS, type Format } from '../runtime/library';
import type { Limits } from '../runtime/limits';
import { SYNTAXES, type Syntax } from '../syntax/parse';
import { LoneLibrary } from './lone-library';
import { AN_OBJECT, A_BOOLEAN, A_STORE, A_STRING, checkOptions, oneOf, type Rule } from './options';

/** The options of `compile` and `validate`. */
export interface CompileOptions {
  syntax?: Syntax;
  format?: Format;
  /** `entities` gives plain Mustache-style escaping, the same in every place. */
  escape?: 'context' | 'entities';
  /** The views that the template may include: each a source in the same syntax, or a compiled template. */
  partials?: Readonly<Record<string, string | Template<Untyped>>>;
  helpers?: Helpers;
  /** Default: a `memoryStore()` for this template alone. */
  cache?: Store | false;
  /** For a template from a stranger: it sees only what `static exposes` lists, and its work is limited. */
  untrusted?: boolean;
  limits?: Partial<Limits>;
  /** What messages call the template. */
  filename?: string;
}

const RULES: Readonly<Record<keyof CompileOptions, Rule>> = {
  syntax: oneOf(SYNTAXES),
  format: oneOf(FORMATS),
  escape: oneOf(['context', 'entities']),
  partials: [
    (value) =>
      AN_OBJECT[0](value) &&
      Object.values(value as object).every((one) => typeof one === 'string' || one instanceof Template),
    'an object whose values are sources or compiled templates',
  ],
  helpers: AN_OBJECT,
  cache: A_STORE,
  untrusted: A_BOOLEAN,
  limits: AN_OBJECT,
  filename: A_STRING,
};

/** Checks a template against its presenter and compiles it. Throws a `CurlyError` with all of its faults. */
export function compile<Class extends PresenterClass>(
  source: string,
  presenter: Class,
  options?: CompileOptions,
): Template<PropsOf<Class>>;
export function compile(source: string, presenter?: null, options?: CompileOptions): Template<Untyped>;
export function compile(source: string, options: CompileOptions): Template<Untyped>;
/** Compiles a presenter's `static template`. */
export function compile<Class extends PresenterClass>(
  presenter: Class,
  options?: CompileOptions,
): Template<PropsOf<Class>>;
export function compile(...args: unknown[]): Template<Untyped> {
  return new Template(define('compile', args).ready());
}

/** The faults of a template. It is valid if there are none. */
export function validate(source: string, presenter?: PresenterClass | null, options?: CompileOptions): Diagnostic[];
export function validate(source: string | PresenterClass, options?: CompileOptions): Diagnostic[];
export function validate(...args: unknown[]): Diagnostic[] {
  return define('validate', args).allDiagnostics();
}

function define(caller: string, args: unknown[]): View {
  if (isPresenterClass(args[0])) args = [templateOf(args[0]), ...args];
  if (args.length === 2 && typeof args[1] === 'object') args = [args[0], undefined, args[1]];
  const [source, presenter, given] = args;
  if (typeof source !== 'string') {
    throw new CurlyError('invalid-option', `${caller} was given ${kindOf(source)} as the template.`, {
      hint: "Give the template's text. To read a file as text, pass 'utf8' to readFile.",
    });
  }
  if (presenter !== undefined && presenter !== null && !isPresenterClass(presenter)) {
    throw new CurlyError('invalid-presenter', `${caller} was given ${kindOf(presenter)} as the presenter.`, {
      hint: 'Give a class that extends Presenter, and not an instance. Props go to render().',
    });
  }
  const options = (given ?? {}) as CompileOptions;
  checkOptions(caller, options, RULES);
  return new LoneLibrary(options, source, presenter ?? undefined).main;
}
