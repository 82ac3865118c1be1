import { required } from 'express-curly';
import { price } from '../../helpers';
import type { Locals } from '../../routes';
import { ApplicationPresenter } from './application';

type Listing = Locals['listing'];
type Product = Listing['products'][number];
type PageLink = Listing['pageLinks'][number];

class ProductPresenter extends ApplicationPresenter.presents({ product: required<Product>() }) {
  id(): number {
    return this.props.product.id;
  }

  name(): string {
    return this.props.product.name;
  }

  url(): string {
    return this.props.product.url;
  }

  image(): string {
    return this.props.product.image;
  }

  maker(): string {
    return this.props.product.maker;
  }

  price(): string {
    return price(this.props.product.cents);
  }

  isReduced(): boolean {
    return this.props.product.formerCents > 0;
  }

  formerPrice(): string {
    return price(this.props.product.formerCents);
  }

  isAvailable(): boolean {
    return this.props.product.stock > 0;
  }
}

class PageLinkPresenter extends ApplicationPresenter.presents({ pageLink: required<PageLink>() }) {
  number(): number {
    return this.props.pageLink.number;
  }

  isCurrent(): boolean {
    return this.props.pageLink.current;
  }
}

export class ListingPresenter extends ApplicationPresenter.presents({
  category: required<Listing['category']>(),
  products: required<Product[]>(),
  pageLinks: required<PageLink[]>(),
}) {
  static override nested = { product: ProductPresenter, pageLink: PageLinkPresenter };

  heading(): string {
    return this.props.category.name;
  }

  description(): string {
    return this.props.category.description;
  }

  products(): Product[] {
    return this.props.products;
  }

  pageLinks(): PageLink[] {
    return this.props.pageLinks;
  }
}

export class CachedListingPresenter extends ListingPresenter {
  override cacheKey(): number {
    return this.props.category.id;
  }
}
