import { optional, required } from 'express-curly';
import { ApplicationPresenter } from './application';

export class CardPresenter extends ApplicationPresenter.presents({
  heading: required<string>(),
  url: required<string>(),
}) {
  heading(): string {
    return this.props.heading;
  }

  url(): string {
    return this.props.url;
  }
}

export class FieldPresenter extends ApplicationPresenter.presents({
  name: required<string>(),
  label: required<string>(),
  error: optional(''),
}) {
  name(): string {
    return this.props.name;
  }

  label(): string {
    return this.props.label;
  }

  error(): string {
    return this.props.error;
  }
}
