import { setTimeout as sleep } from 'node:timers/promises';
import { Presenter } from 'express-curly';

export class StreamedPresenter extends Presenter {
  reviews(): Promise<string> {
    return sleep(200, 'No reviews yet.');
  }
}
