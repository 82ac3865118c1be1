import { required } from 'express-curly';
import { reports, type DASHBOARD } from '../../data/dashboard';
import { day, price, t } from '../../helpers';
import { ApplicationPresenter } from './application';

type Dashboard = typeof DASHBOARD;
type Total = Dashboard['totals'][number];
type Order = Dashboard['orders'][number];
type Bestseller = Dashboard['bestsellers'][number];
type Event = Dashboard['events'][number];

class TotalPresenter extends ApplicationPresenter.presents({ total: required<Total>() }) {
  label(): string {
    return this.props.total.label;
  }

  url(): string {
    return this.props.total.url;
  }

  amount(): string {
    return price(this.props.total.cents);
  }

  isRising(): boolean {
    return this.props.total.change > 0;
  }

  change(): number {
    return this.props.total.change;
  }
}

class OrderPresenter extends ApplicationPresenter.presents({ order: required<Order>() }) {
  id(): number {
    return this.props.order.id;
  }

  customer(): string {
    return this.props.order.customer;
  }

  date(): string {
    return day(this.props.order.placed);
  }

  status(): string {
    return this.props.order.status;
  }

  statusLabel(): string {
    return t(this.props.order.status);
  }

  amount(): string {
    return price(this.props.order.cents);
  }
}

class BestsellerPresenter extends ApplicationPresenter.presents({ bestseller: required<Bestseller>() }) {
  name(): string {
    return this.props.bestseller.name;
  }

  url(): string {
    return this.props.bestseller.url;
  }

  share(): number {
    return this.props.bestseller.share;
  }
}

class EventPresenter extends ApplicationPresenter.presents({ event: required<Event>() }) {
  at(): string {
    return this.props.event.at;
  }

  date(): string {
    return day(this.props.event.at);
  }

  text(): string {
    return this.props.event.text;
  }
}

export class DashboardPresenter extends ApplicationPresenter {
  static override nested = {
    total: TotalPresenter,
    order: OrderPresenter,
    bestseller: BestsellerPresenter,
    event: EventPresenter,
  };

  async unread(): Promise<number> {
    return await reports.unread();
  }

  async totals(): Promise<Total[]> {
    return await reports.totals();
  }

  async orders(): Promise<Order[]> {
    return await reports.orders();
  }

  async bestsellers(): Promise<Bestseller[]> {
    return await reports.bestsellers();
  }

  async events(): Promise<Event[]> {
    return await reports.events();
  }

  bestsellersLabel(): string {
    return t('dashboard.bestsellers');
  }

  eventsLabel(): string {
    return t('dashboard.events');
  }
}
