import { Presenter } from 'express-curly';

const LONG_DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

export default class DatedPresenter extends Presenter {
  date(): string {
    return LONG_DATE.format(this.moment());
  }

  timestamp(): string {
    return this.moment().toISOString();
  }

  /** No template can call this: `curly check` reads the word `protected` from this file. */
  protected moment(): Date {
    return new Date(0);
  }
}
