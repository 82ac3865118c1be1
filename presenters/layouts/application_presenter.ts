import { Presenter } from 'express-curly';
import { ASSET_VERSION } from '../../app/assets';

export default class LayoutPresenter extends Presenter {
  static override exposesHelpers = ['assetUrl'];

  assetVersion(): string {
    return ASSET_VERSION;
  }
}
