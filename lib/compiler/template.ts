import { CurlyError } from '../errors/curly-error';
import type { Props } from '../presenter/props';
import { renders } from '../runtime/events';
import { renderRoot } from '../runtime/page/layer';
import { Scope } from '../runtime/scope';
import { runTopLevel } from '../runtime/top-level';
import { ignore, type MaybeAsync } from '../values/promises';
import { entryOf, type Entry, type OnPending } from './emit/emit-entry';
import type { View } from './view';

/** The props may be left out where none is required. */
type PropsArgument<Input> = object extends Input ? [props?: Input] : [props: Input];

const RENDERS_BEFORE_OWN_ENTRY = 100;

/** A compiled template. */
export class Template<Input = object> {
  /** @internal */
  readonly view: View;
  #renders = 0;
  #entry: Entry | undefined;

  /** @internal */
  constructor(view: View) {
    this.view = view;
  }

  /** The generated JavaScript, to read. Its form may change in any release. */
  get code(): string {
    return this.view.program({}).code;
  }

  render(...props: PropsArgument<Input>): Promise<string>;
  async render(props?: unknown): Promise<string> {
    return this.#run(props, waitFor);
  }

  /** Renders at once, and throws if anything has to be waited for. */
  renderSync(...props: PropsArgument<Input>): string;
  renderSync(props?: unknown): string {
    return this.#run(props, refuseToWait) as string;
  }

  /** A template that has these props already. Props given to a render still win. */
  with<Given extends Partial<Input>>(props: Given): Template<Omit<Input, keyof Given> & Partial<Input>> {
    return new Template(this.view.with(props as Props));
  }

  #run(given: unknown, onPending: OnPending): MaybeAsync<string> {
    const props = (given ?? {}) as Props;
    if (this.#entry && !renders.hasSubscribers) return this.#entry(props, onPending);
    const scope = new Scope(undefined, undefined, props, this.view, 1);
    const text = runTopLevel(this.view.name, scope, renderText);
    if (++this.#renders === RENDERS_BEFORE_OWN_ENTRY) this.#entry = entryOf(this.view);
    return typeof text === 'string' ? text : onPending(scope, text);
  }
}

function waitFor(_scope: Scope, text: Promise<string>): Promise<string> {
  return text;
}

function renderText(scope: Scope): MaybeAsync<string> {
  return renderRoot(scope, (scope.view as View).plainUnit);
}

function refuseToWait({ render, view }: Scope, pending: Promise<string>): never {
  pending.catch(ignore);
  throw (render.failure = new CurlyError(
    'still-pending',
    `${view.name} met a promise, which renderSync cannot wait for.`,
    {
      hint: 'Use await template.render(props).',
    },
  ));
}
