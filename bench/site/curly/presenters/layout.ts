import { required } from 'express-curly';
import type { Site } from '../../data/site';
import { ApplicationPresenter } from './application';

type Section = Site['sections'][number];

class SectionPresenter extends ApplicationPresenter.presents({ section: required<Section>() }) {
  slug(): string {
    return this.props.section.slug;
  }

  name(): string {
    return this.props.section.name;
  }
}

export class LayoutPresenter extends ApplicationPresenter.presents({ site: required<Site>() }) {
  static override nested = { section: SectionPresenter };

  lang(): string {
    return this.props.site.lang;
  }

  sections(): Section[] {
    return this.props.site.sections;
  }

  isSignedIn(): boolean {
    return Boolean(this.props.site.user);
  }

  userName(): string {
    return this.props.site.user.name;
  }

  basketCount(): number {
    return this.props.site.basketCount;
  }
}
