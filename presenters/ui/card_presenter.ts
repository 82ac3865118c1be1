import { Presenter, optional } from 'express-curly';

export default Presenter.presents({ href: optional<string>() }).shows('title', 'href', {
  isLinked: ({ href }) => href !== undefined,
});
