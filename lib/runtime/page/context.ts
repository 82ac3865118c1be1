import type { Request, Response } from 'express';
import { LiveHtml, type Html } from '../../html/html';
import type { Fill } from '../../html/parts';
import type { Presenter } from '../../presenter/presenter';
import type { Props } from '../../presenter/props';
import { LiveValue } from '../caching/holes';
import { noteInput, watchedLocals } from '../caching/inputs';
import { witnesses } from '../caching/recording';
import { fillFrom } from '../content/fills';
import { PageContent } from '../content/page-content';
import { yieldedHtml } from '../content/yields';
import type { RuntimeView } from '../library';
import type { Render } from '../render';
import { Scope, type Content } from '../scope';
import { isWatched } from '../warn';
import { checkLocal } from '../warnings/names';
import { renderForPresenter } from './partials';

/** A scope with all that a presenter can ask of its context. Each feature of the runtime is tied in here. */
export class Context extends Scope {
  // V8 is slow to pass arguments through a constructor that is left implicit.
  constructor(render: Render, parent: Scope | undefined, view: RuntimeView, values: Props, depth: number) {
    super(render, parent, view, values, depth);
  }

  get content(): Content {
    return this.ownContent ?? this.parent?.content ?? (this.ownContent = new PageContent(this.view.format));
  }

  get locals(): Props {
    return isWatched(this) ? watchedLocals(this.render) : this.render.locals;
  }

  get req(): Request | undefined {
    if (isWatched(this)) noteInput(this.render, 'request', 'req');
    return this.render.res?.req;
  }

  get res(): Response | undefined {
    if (isWatched(this)) noteInput(this.render, 'request', 'res');
    return this.render.res;
  }

  get signal(): AbortSignal {
    return (witnesses(this).find(({ phase }) => phase === 'rendering') ?? this.render).signal;
  }

  protected inner(view: RuntimeView, values: Props, depth: number): Scope {
    return new Context(this.render, this, view, values, depth);
  }

  live(name: string): Html {
    if (isWatched(this)) checkLocal(this, name);
    return new LiveHtml(new LiveValue(this, name));
  }

  renderView(caller: object, view: unknown, props: object): Html {
    // A plain presenter may have been given the context of one further out.
    return renderForPresenter(caller === this.presenter ? this : this.forPresenter(caller as Presenter), view, props);
  }

  yieldContent(name: string | undefined): Html | undefined {
    return yieldedHtml(this, name);
  }

  fill(fill: Fill): void {
    fillFrom(this, fill);
  }
}
