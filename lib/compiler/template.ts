import { CurlyError } from '../errors/curly-error';
import type { Props } from '../presenter/props';
import { renderRoot, rootScope } from '../runtime/page/layer';
import { Render } from '../runtime/render';
import { ignore, watchMembers, type MaybeAsync } from '../values/promises';
import { MAIN_BODY } from './emit/emit';
import type { View } from './view';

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
    return this.view.program({}).code(MAIN_BODY);
  }

  render(...props: PropsArgument<Input>): Promise<string>;
  async render(props?: unknown): Promise<string> {
    return new Render(this.view.library.settings, (props ?? {}) as Props).run(this.view.name, renderText, this.view);
  }

  /** Renders at once, and throws if anything has to be waited for. */
  renderSync(...props: PropsArgument<Input>): string;
  renderSync(props?: unknown): string {
    const render = new Render(this.view.library.settings, (props ?? {}) as Props);
    render.isSync = true;
    const text = render.run(this.view.name, renderText, this.view);
    return typeof text === 'string' ? text : refuseToWait(render, this.view, text);
  }

  /** A template that has these props already. Props given to a render still win. */
  with<Given extends Partial<Input>>(props: Given): Template<Omit<Input, keyof Given> & Partial<Input>> {
    watchMembers(props, 1);
    return new Template(this.view.with(props as Props));
  }
}

function renderText(render: Render, view: View): MaybeAsync<string> {
  return renderRoot(rootScope(render, view), view.plainUnit) as MaybeAsync<string>;
}

function refuseToWait(render: Render, view: View, pending: Promise<string>): never {
  pending.catch(ignore);
  throw render.stop(
    new CurlyError('still-pending', `${view.name} met a promise, which renderSync cannot wait for.`, {
      hint: 'Use await template.render(props).',
    }),
  );
}
