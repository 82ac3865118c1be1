import { Presenter, optional, raw, type Html } from 'express-curly';

export default class PreviewPresenter extends Presenter.presents({
  markup: optional<string>(),
  fault: optional<string>(),
}).shows('fault') {
  override layout(): false {
    return false;
  }

  /** A visitor's markup. It is safe only because the route sends this page with a sandbox policy. */
  markup(): Html {
    return raw(this.props.markup);
  }
}
