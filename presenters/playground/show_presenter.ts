import { Presenter, required } from 'express-curly';

export default Presenter.presents({ source: required<string>(), names: required<readonly string[]>() }).shows(
  'source',
  'names',
);
