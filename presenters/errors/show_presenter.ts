import { STATUS_CODES } from 'node:http';
import { Presenter, required } from 'express-curly';

export default class ErrorPresenter extends Presenter.presents({ status: required<number>() }) {
  title(): string {
    return this.props.status === 404 ? 'Page not found' : (STATUS_CODES[this.props.status] ?? 'Error');
  }

  explanation(): string {
    if (this.props.status === 404) return 'There is nothing at this address.';
    return this.props.status < 500
      ? 'The request could not be read. Go back, and send it again.'
      : 'Something failed on our side.';
  }
}
