import { CurlyError } from '../errors/curly-error';
import type { Diagnostic } from '../errors/diagnostic';
import type { Site } from '../errors/locate';
import { Source } from '../errors/source';
import type { PresenterClass } from '../presenter/presenter';
import type { Props } from '../presenter/props';
import type { Shape } from '../presenter/reflection/shape';
import type { Format } from '../runtime/library';
import { needsMeter } from '../runtime/meter';
import type { Body, CompiledView, Identity, Unit, Variant } from '../runtime/unit';
import type { Syntax } from '../syntax/parse';
import { withFieldsOf } from '../values/getters';
import type { MaybeAsync } from '../values/promises';
import { analyse, analyseSectionText, parseView } from './check/analyse';
import { linkFaults } from './check/link';
import { MAIN_BODY, emit } from './emit/emit';
import { startOfShape } from './emit/presenters';
import type { Program } from './emit/program';
import { fragmentNames, onlyFragment } from './fragments';
import { identityOfView, viewsUsedBy } from './identity';
import { optimise } from './optimise/optimise';
import type { Analysis, Inherited, Library, LinkedView, Section, Step } from './steps';
import { allSteps, reachableFrom } from './traverse';
import { withholding } from './withholding';

/** Before this, generating the code a second time would cost more than it has saved. */
const RUNS_BEFORE_HOT = 50;
/** Hot code is slow until V8 has optimised it, which for a larger template takes too long. */
const MOST_HOT_STEPS = 800;

interface ViewUnit extends Unit {
  /** Compiles now what the first render would. */
  compile(): Body;
}

type ViewDefinition = Pick<LinkedView, 'name' | 'source'> &
  Partial<
    Pick<LinkedView, 'syntax' | 'format' | 'presenter' | 'isFindable' | 'loadFaults' | 'boundProps' | 'inherited'>
  >;

/** A template with its presenter. It drives the passes: check when first asked about, and the rest when first rendered. */
export class View implements LinkedView {
  readonly name!: string;
  readonly source!: Source;
  readonly syntax: Syntax = 'curly';
  readonly format: Format = 'html';
  readonly presenter: PresenterClass | undefined = undefined;
  readonly isFindable: boolean = false;
  readonly loadFaults: readonly Diagnostic[] = [];
  readonly boundProps: Props | undefined = undefined;
  readonly inherited: Inherited | undefined = undefined;
  readonly site: Site;
  readonly hasLimits: boolean;
  #analysis: Analysis | undefined;
  #diagnostics: readonly Diagnostic[] | undefined;
  #fragments: readonly string[] | undefined;
  #staticText: { readonly text: string | undefined } | undefined;
  #isReady = false;
  #plainUnit: ViewUnit | undefined;
  #units = new Map<string, ViewUnit>();

  constructor(
    definition: ViewDefinition,
    readonly library: Library,
  ) {
    Object.assign(this, definition);
    this.hasLimits = needsMeter(library.settings.limits);
    const presenterFile = (): string | undefined => this.presenter && library.fileOf(this.presenter);
    this.site = { source: this.source, span: { start: 0, end: 0 }, subject: this.name, presenterFile };
  }

  get analysis(): Analysis {
    return (this.#analysis ??= analyse(this));
  }

  get shape(): Shape | undefined {
    return this.analysis.shape;
  }

  get takesData(): boolean {
    return this.syntax === 'mustache' && !this.presenter;
  }

  get diagnostics(): readonly Diagnostic[] {
    return (this.#diagnostics ??= [...this.analysis.diagnostics, ...linkFaults(this)]);
  }

  get fragments(): readonly string[] {
    return (this.#fragments ??= fragmentNames(this));
  }

  get staticText(): string | undefined {
    if (!this.#staticText) {
      const { nodes, report } = parseView(this, this.source);
      const isStatic = !this.presenter && report.diagnostics.length === 0 && nodes.every(({ kind }) => kind === 'text');
      this.#staticText = {
        text: isStatic ? nodes.map((node) => (node.kind === 'text' ? node.text : '')).join('') : undefined,
      };
    }
    return this.#staticText.text;
  }

  /** The faults and warnings of this view and of all that it includes. */
  allDiagnostics(): Diagnostic[] {
    return distinct([...reachableFrom([this])].flatMap((view) => view.diagnostics));
  }

  ready(): this {
    if (this.#isReady) return this;
    const faults = this.allDiagnostics().filter(({ severity }) => severity === 'error');
    if (faults.length > 0) throw CurlyError.from(faults);
    // Loading may have to wait for an import, which is possible now and not in the middle of a render.
    reachableFrom([this], viewsUsedBy);
    this.#isReady = true;
    return this;
  }

  /** The same compiled view, with some props given already. */
  with(props: Props): View {
    const kept = Object.getOwnPropertyDescriptors(this.boundProps ?? {});
    const bound = Object.defineProperties({}, { ...kept, ...Object.getOwnPropertyDescriptors({ ...props }) });
    // A stranger's Mustache template could run any getter of a model.
    const boundProps = this.takesData && this.library.settings.untrusted ? bound : withFieldsOf(props, bound);
    const view = new View({ ...this, boundProps }, this.library);
    view.#analysis = this.analysis;
    view.#diagnostics = this.diagnostics;
    view.#units = this.#units;
    return view;
  }

  inheriting(inherited: Inherited): View {
    return new View({ ...this, inherited, isFindable: false }, this.library);
  }

  viewFor(target: unknown): MaybeAsync<CompiledView> {
    return this.library.viewFor(target, this);
  }

  /** The whole view, as a page renders it. */
  get plainUnit(): ViewUnit {
    return (this.#plainUnit ??= this.unit({}));
  }

  unit(variant: Variant): ViewUnit {
    const { fragment, isIndented, isMetered } = variant;
    const key = `${isIndented ? 'i' : ''}${isMetered ? 'm' : ''}${fragment === undefined ? '' : `:${fragment}`}`;
    let unit = this.#units.get(key);
    if (!unit) this.#units.set(key, (unit = this.#newUnit(variant)));
    return unit;
  }

  /** Generates the JavaScript of one variant. */
  program({ fragment, isIndented, isMetered }: Variant, isHot = false): Program {
    const { steps } = isIndented ? analyse(this, true) : this.analysis;
    const wanted = fragment === undefined ? steps : onlyFragment(steps, fragment);
    return this.#emit(wanted, this.source, isMetered || this.hasLimits, isHot);
  }

  #emit(steps: readonly Step[], source: Source, isMetered: boolean, isHot = false): Program {
    const compileText = (text: string, section: Section): Body => {
      const own = new Source(`${this.source.file} (text from a section function)`, text);
      const checked = analyseSectionText(this, own, section);
      const faults = checked.diagnostics.filter(({ severity }) => severity === 'error');
      if (faults.length > 0) throw CurlyError.from(faults);
      for (const step of allSteps(checked.steps)) if (step.kind === 'include') step.view.ready();
      return this.#emit(checked.steps, own, isMetered).instantiate(MAIN_BODY);
    };
    // Code that counts its steps and bytes stays as the template has it.
    const final = withholding(isMetered ? steps : optimise(steps, this));
    return emit(final, { view: this, source, isMetered, isHot, isRoot: source === this.source, compileText });
  }

  #newUnit(variant: Variant): ViewUnit {
    let identity: Identity | undefined;
    let runs = 0;
    let cold: Body | undefined;
    const unit: ViewUnit = {
      compile: () => (cold ??= this.program(variant).instantiate<Body>(MAIN_BODY)),
      shape: this.shape,
      start: this.shape && startOfShape(this.shape),
      // The key of a parent's presenter knows nothing of what the overrides print.
      isCacheable: !this.inherited && (this.shape?.isCacheable ?? false),
      // Compiling on the first call lets views include each other, and themselves.
      body: (...args) => {
        if (++runs === RUNS_BEFORE_HOT && allSteps(this.analysis.steps).length <= MOST_HOT_STEPS)
          unit.body = this.program(variant, true).instantiate(MAIN_BODY);
        unit.compile()(...args);
      },
      identity: () => (identity ??= identityOfView(this, variant.fragment, variant.isIndented ?? false)),
    };
    return unit;
  }
}

export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((one) => [`${one.file}:${one.line}:${one.column} ${one.message}`, one])).values()];
}
