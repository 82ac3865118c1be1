import { Presenter } from 'express-curly';

export default class LayoutPresenter extends Presenter {
  static override exposesHelpers = ['assetUrl', 'assetVersion'];
}
