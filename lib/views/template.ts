import type { View } from '../compiler/view';
import { CurlyError } from '../errors/curly-error';
import { ignore } from '../html/parts';
import type { Props } from '../presenter/props';
import { renderRoot } from '../runtime/layer';
import { Scope } from '../runtime/scope';
import { runTopLevel } from '../runtime/top-level';
import type { MaybeAsync } from '../runtime/maybe-async';

/** The props may be left out where none is required. */
type PropsArgument<Input> = object extends Input ? [props?: Input] : [props: Input];

/** A compiled template. */
export class Template<Input = object> {
  /** @internal */
  readonly view: View;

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
    return runTopLevel(this.view.name, scopeFor(this.view, props), renderText);
  }

  /** Renders at once, and throws if anything has to be waited for. */
  renderSync(...props: PropsArgument<Input>): string;
  renderSync(props?: unknown): string {
    const scope = scopeFor(this.view, props);
    const text = runTopLevel(this.view.name, scope, renderText);
    return typeof text === 'string' ? text : abandon(scope, text);
  }

  /** A template that has these props already. Props given to a render still win. */
  with<Given extends Partial<Input>>(props: Given): Template<Omit<Input, keyof Given> & Partial<Input>> {
    return new Template(this.view.with(props as Props));
  }
}

function scopeFor(view: View, props: unknown): Scope {
  return new Scope(undefined, undefined, (props ?? {}) as Props, view, 1);
}

function renderText(scope: Scope): MaybeAsync<string> {
  return renderRoot(scope, (scope.view as View).plainUnit);
}

function abandon({ render, view }: Scope, pending: Promise<string>): never {
  pending.catch(ignore);
  throw (render.failure = new CurlyError(
    'still-pending',
    `${view.name} met a promise, which renderSync cannot wait for.`,
    {
      hint: 'Use await template.render(props).',
    },
  ));
}
