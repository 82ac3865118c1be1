import { Presenter, optional, required } from 'express-curly';

export default class CardPresenter extends Presenter.presents({ title: required<string>(), href: optional<string>() }) {
  title(): string {
    return this.props.title;
  }

  href(): string | undefined {
    return this.props.href;
  }

  isLinked(): boolean {
    return this.props.href !== undefined;
  }
}
