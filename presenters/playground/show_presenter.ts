import { Presenter, required } from 'express-curly';

export default class PlaygroundPresenter extends Presenter.presents({
  source: required<string>(),
  names: required<readonly string[]>(),
}) {
  override setup(): void {
    this.contentFor('title', 'Playground');
  }

  source(): string {
    return this.props.source;
  }

  names(): readonly string[] {
    return this.props.names;
  }
}
