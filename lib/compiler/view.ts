import { CurlyError } from '../errors/curly-error';
import type { Diagnostic } from '../errors/diagnostic';
import type { Site } from '../errors/locate';
import type { Source } from '../errors/source';
import type { PresenterClass } from '../presenter/presenter';
import type { Props } from '../presenter/props';
import type { Shape } from '../presenter/reflection/shape';
import type { Format, Identity, RuntimeView, Unit, Variant } from '../runtime/contracts';
import { needsMeter } from '../runtime/limits';
import type { Syntax } from '../syntax/parse';
import { analyse, parseView, type Analysis } from './check/analyse';
import { linkFaults, reachableFrom } from './check/link';
import { emit } from './emit/emit';
import { makerOf } from './emit/presenters';
import type { Program } from './emit/program';
import { fragmentNames, onlyFragment } from './fragments';
import type { Library } from './host';
import { identityOfView, viewsUsedBy } from './identity';

export interface ViewDefinition {
  readonly name: string;
  readonly source: Source;
  readonly syntax: Syntax;
  readonly format: Format;
  readonly presenter: PresenterClass | undefined;
  readonly isFindable: boolean;
  /** Faults of reading the template or loading its presenter. */
  readonly loadFaults?: readonly Diagnostic[];
  readonly boundProps?: Props;
}

/** A template with its presenter. It is checked when first asked about, and compiled when first rendered. */
export class View implements RuntimeView {
  readonly name: string;
  readonly source: Source;
  readonly syntax: Syntax;
  readonly format: Format;
  readonly presenter: PresenterClass | undefined;
  readonly isFindable: boolean;
  readonly loadFaults: readonly Diagnostic[];
  readonly boundProps: Props | undefined;
  readonly site: Site;
  readonly hasLimits: boolean;
  #analysis: Analysis | undefined;
  #diagnostics: readonly Diagnostic[] | undefined;
  #fragments: readonly string[] | undefined;
  #staticText: { readonly text: string | undefined } | undefined;
  #isReady = false;
  #isCompiled = false;
  #plainUnit: Unit | undefined;
  #units = new Map<string, Unit>();

  constructor(
    definition: ViewDefinition,
    readonly library: Library,
  ) {
    ({
      name: this.name,
      source: this.source,
      syntax: this.syntax,
      format: this.format,
      presenter: this.presenter,
    } = definition);
    ({ isFindable: this.isFindable, loadFaults: this.loadFaults = [], boundProps: this.boundProps } = definition);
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

  /** A Mustache view without a presenter, whose names are looked up in whatever it is given. */
  get takesData(): boolean {
    return this.syntax === 'mustache' && !this.presenter;
  }

  /** The faults and warnings of this view itself. */
  get diagnostics(): readonly Diagnostic[] {
    return (this.#diagnostics ??= [...this.analysis.diagnostics, ...linkFaults(this)]);
  }

  get fragments(): readonly string[] {
    return (this.#fragments ??= fragmentNames(this));
  }

  /** The whole output, if the view has neither tags nor a presenter. */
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

  /** Loads and checks all that a render of this view is known to need, and throws with every fault. */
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
    const view = new View({ ...this, boundProps: { ...this.boundProps, ...props } }, this.library);
    view.#analysis = this.analysis;
    view.#diagnostics = this.diagnostics;
    view.#units = this.#units;
    return view;
  }

  /** The whole view, as a page renders it. */
  get plainUnit(): Unit {
    return (this.#plainUnit ??= this.unit({}));
  }

  unit(variant: Variant): Unit {
    const { fragment, isIndented, isMetered } = variant;
    const key = `${isIndented ? 'i' : ''}${isMetered ? 'm' : ''}${fragment === undefined ? '' : `:${fragment}`}`;
    let unit = this.#units.get(key);
    if (!unit) this.#units.set(key, (unit = this.#newUnit(variant)));
    return unit;
  }

  /** Compiles now what the first render would. */
  compile(): void {
    if (!this.#isCompiled) this.plainUnit.body = this.program({}).instantiate();
    this.#isCompiled = true;
  }

  /** Generates the JavaScript of one variant. */
  program({ fragment, isIndented, isMetered }: Variant): Program {
    const { steps } = isIndented ? analyse(this, true) : this.analysis;
    const wanted = fragment === undefined ? steps : onlyFragment(steps, fragment);
    return emit(this, wanted, {
      source: this.source,
      isMetered: isMetered || this.hasLimits,
      isRoot: true,
    });
  }

  #newUnit(variant: Variant): Unit {
    let identity: Identity | undefined;
    const unit: Unit = {
      shape: this.shape,
      make: makerOf(this.shape),
      // Compiling on the first call lets views include each other, and themselves.
      body: (...args) => (unit.body = this.program(variant).instantiate())(...args),
      identity: () => (identity ??= identityOfView(this, variant.fragment, variant.isIndented ?? false)),
    };
    return unit;
  }
}

export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((one) => [`${one.file}:${one.line}:${one.column} ${one.message}`, one])).values()];
}
