import { Template } from '../compiler/template';
import type { View } from '../compiler/view';
import { CurlyError } from '../errors/curly-error';
import { kindOf, type Diagnostic } from '../errors/diagnostic';
import { AN_OBJECT, A_BOOLEAN, A_STRING, checkOptions, oneOf, type Rule } from '../errors/options';
import { templateOf } from '../loading/inline-view';
import { isPresenterClass, type PresenterClass, type PropsOf } from '../presenter/presenter';
import type { Untyped } from '../presenter/props';
import { FORMATS } from '../runtime/library';
import { SYNTAXES } from '../syntax/parse';
import { LoneLibrary } from './lone-library';
import { A_STORE, SHARED_RULES, type CompileOptions } from './options';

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
  ...SHARED_RULES,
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

/** The faults and warnings of a template. It is valid if none has the severity `error`. */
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
