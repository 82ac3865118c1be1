import { Presenter } from 'express-curly';

export class ApplicationPresenter extends Presenter {
  static override exposesHelpers = ['t'];
}
