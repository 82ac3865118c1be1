import type { Site } from '../../errors/locate';
import type { Source, Span } from '../../errors/source';
import { describeMember } from '../../presenter/reflection/call';
import type { Body } from '../../runtime/unit';
import type { Surroundings } from '../optimise/outward';
import type { Call, LinkedView, Section, Step, Value } from '../steps';
import { Program, indented } from './program';

/**
 * Where the emitter stands. In generated code, `out` is the output, `p` the presenter, `item` the current item, `value`
 * what a block was opened on, and `at` the site of the tag that is being rendered.
 */
export interface Emission {
  readonly program: Program;
  readonly view: LinkedView;
  readonly source: Source;
  readonly isMetered: boolean;
  /** It looks out for what deserves a warning. */
  readonly isWatched: boolean;
  /** The calls of this presenter that were true in the tests around. */
  readonly tested: readonly Call[];
  /** The view has been rendered often, so it may take more code to be faster. */
  readonly isHot: boolean;
  readonly isInLoop: boolean;
  /** This is the second copy of some code, made when a promise was met. */
  readonly isOnDemand?: boolean;
  readonly around: Surroundings;
  /** In an inlined component: where its tag stands. `item` then holds that place's variables. */
  readonly caller?: Pick<Emission, 'view' | 'source' | 'around' | 'tested' | 'caller'>;
  /** Gives the statements for some steps. */
  readonly emitSteps: (emission: Emission, steps: readonly Step[]) => string[];
  /** Compiles text that a Mustache section function asks to have rendered where it stands. */
  readonly compileText: (text: string, section: Section) => Body;
}

/** The arguments of a `Body`, but for its value. */
export const BODY_ARGUMENTS = 'out, scope, p, item';

export function siteOf({ view, source: around }: Emission, span: Span, value?: Value): Site {
  const { source = around } = span;
  const shape = value?.kind === 'call' ? value.shape : view.shape;
  const written = source.text.slice(span.start, Math.min(span.end, span.start + 80));
  // A span covers a name, or else a whole tag with its braces.
  const tag = written.startsWith('{{') ? written : `{{${written}}}`;
  const subject = value?.kind === 'call' ? describeMember(value.shape, value.member) : tag;
  return { source, span, subject, presenterFile: () => shape && view.library.fileOf(shape.Class) };
}

/** The name of a site, which shows its line. */
export function siteCode({ program }: Emission, site: Site): string {
  return program.constant(site, `line${site.source.positionOf(site.span.start).line}_`);
}

/** Declares a `Body`, and gives its name. Keeping `at` costs next to nothing, and lets an error name its line. */
export function defineBody({ program }: Emission, name: string, lines: readonly string[], site = 'undefined'): string {
  program.declare(
    `function ${name}(${BODY_ARGUMENTS}, value) {\n  let at = ${site}, test, found;\n  try {`,
    lines.map((line) => `    ${line}`).join('\n'),
    `  } catch (error) {\n    throw ${program.use('locate')}(error, at);\n  }\n}`,
  );
  return name;
}

/** An expression that hands a body to the runtime. */
export function pieceCode({ program }: Emission, body: string): string {
  return `${program.use('piece')}(${body}, scope, p, item)`;
}

export function pieceOfSteps(emission: Emission, stem: string, steps: readonly Step[]): string {
  const name = emission.program.newName(stem);
  return pieceCode(emission, defineBody(emission, name, emission.emitSteps(emission, steps)));
}

/** A call that runs `body` with the value of a promise, at this position in the output. */
export function deferCode(emission: Emission, promise: string, body: string): string {
  return `${emission.program.use('defer')}(out, scope, ${promise}, at, ${pieceCode(emission, body)})`;
}

/** The name of a body that is generated on its first call. Most code that waits for a promise never runs. */
export function bodyOnDemand(emission: Emission, linesOf: (own: Emission) => string[]): string {
  let compiled: Body | undefined;
  const generate = (own: Emission): Body => own.program.instantiate(defineBody(own, 'later', linesOf(own)));
  const body: Body = (...args) =>
    (compiled ??= generate({ ...emission, program: new Program(), isOnDemand: true }))(...args);
  return emission.program.constant(body, 'later');
}

/** Statements that run with other values for some variables. */
export function within(variables: Readonly<Record<string, string>>, lines: readonly string[]): string[] {
  const declarations = Object.entries(variables).map(([name, code]) => `const ${name} = ${code};`);
  return ['{', ...indented([...declarations, ...lines]), '}'];
}

/** Statements that only code under limits has. */
export function metered({ isMetered }: Emission, call: string): string[] {
  return isMetered ? [`scope.meter.${call};`] : [];
}
