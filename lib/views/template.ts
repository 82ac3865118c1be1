import type { FragmentCache } from '../cache/fragment-cache';
import type { View } from '../compiler/view';
import { CurlyError } from '../errors/curly-error';
import { ignore } from '../html/parts';
import type { Props } from '../presenter/props';
import { renderLayer } from '../runtime/layer';
import { startRender, type Render } from '../runtime/scope';
import { runTopLevel } from '../runtime/top-level';
import type { MaybeAsync } from '../runtime/maybe-async';

/** The props may be left out where none is required. */
type PropsArgument<Input> = object extends Input ? [props?: Input] : [props: Input];

/** A compiled template. */
export class Template<Input = object> {
  /** @internal */
  readonly view: View;
  readonly #cache: FragmentCache | undefined;

  /** @internal */
  constructor(view: View, cache: FragmentCache | undefined) {
    this.view = view;
    this.#cache = cache;
  }

  /** The generated JavaScript, to read. Its form may change in any release. */
  get code(): string {
    return this.view.program({}).code;
  }

  render(...props: PropsArgument<Input>): Promise<string>;
  async render(props?: unknown): Promise<string> {
    return this.#run(this.#start(props));
  }

  /** Renders at once, and throws if anything has to be waited for. */
  renderSync(...props: PropsArgument<Input>): string;
  renderSync(props?: unknown): string {
    const render = this.#start(props);
    const text = this.#run(render);
    if (typeof text === 'string') return text;
    text.catch(ignore);
    throw (render.failure = new CurlyError('still-pending', `${this.view.source.file} met a promise, which renderSync cannot wait for.`, {
      hint: 'Use await template.render(props).',
    }));
  }

  /** A template that has these props already. Props given to a render still win. */
  with<Given extends Partial<Input>>(props: Given): Template<Omit<Input, keyof Given> & Partial<Input>> {
    return new Template(this.view.with(props as Props), this.#cache);
  }

  #start(props: unknown): Render {
    return startRender((props ?? {}) as Props, undefined, this.view.host.settings.urlSchemes, this.#cache, undefined);
  }

  #run(render: Render): MaybeAsync<string> {
    return runTopLevel(this.view.name, render, () => {
      const layer = renderLayer(render, this.view, {});
      return layer instanceof Promise ? layer.then(({ text }) => text) : layer.text;
    });
  }
}
