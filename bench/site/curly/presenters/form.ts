import { required } from 'express-curly';
import { t } from '../../helpers';
import type { Locals } from '../../routes';
import { ApplicationPresenter } from './application';

type Form = Locals['form']['form'];
type FormError = Form['errors'][number];
type Group = Form['groups'][number];
type Entry = Group['entries'][number];
type Menu = Form['menus'][number];
type Choice = Menu['choices'][number];
type Interest = Form['interests'][number];

class ErrorPresenter extends ApplicationPresenter.presents({ error: required<FormError>() }) {
  field(): string {
    return this.props.error.field;
  }

  message(): string {
    return this.props.error.message;
  }
}

class EntryPresenter extends ApplicationPresenter.presents({ entry: required<Entry>() }) {
  name(): string {
    return this.props.entry.name;
  }

  label(): string {
    return this.props.entry.label;
  }

  error(): string {
    return this.props.entry.error;
  }

  type(): string {
    return this.props.entry.type;
  }

  value(): string {
    return this.props.entry.value;
  }

  required(): boolean {
    return this.props.entry.required;
  }
}

class GroupPresenter extends ApplicationPresenter.presents({ group: required<Group>() }) {
  static override nested = { entry: EntryPresenter };

  legend(): string {
    return this.props.group.legend;
  }

  entries(): Entry[] {
    return this.props.group.entries;
  }
}

class ChoicePresenter extends ApplicationPresenter.presents({ choice: required<Choice>(), menu: required<Menu>() }) {
  value(): string {
    return this.props.choice.value;
  }

  label(): string {
    return this.props.choice.label;
  }

  selected(): boolean {
    return this.props.choice.value === this.props.menu.chosen;
  }
}

class MenuPresenter extends ApplicationPresenter.presents({ menu: required<Menu>() }) {
  static override nested = { choice: ChoicePresenter };

  name(): string {
    return this.props.menu.name;
  }

  label(): string {
    return this.props.menu.label;
  }

  error(): string {
    return this.props.menu.error;
  }

  choices(): Choice[] {
    return this.props.menu.choices;
  }
}

class InterestPresenter extends ApplicationPresenter.presents({ interest: required<Interest>() }) {
  id(): string {
    return this.props.interest.id;
  }

  label(): string {
    return this.props.interest.label;
  }

  checked(): boolean {
    return this.props.interest.checked;
  }
}

export class FormPresenter extends ApplicationPresenter.presents({
  form: required<Form>(),
  csrfToken: required<string>(),
}) {
  static override nested = {
    error: ErrorPresenter,
    group: GroupPresenter,
    menu: MenuPresenter,
    interest: InterestPresenter,
  };

  csrfToken(): string {
    return this.props.csrfToken;
  }

  accountId(): number {
    return this.props.form.accountId;
  }

  errors(): FormError[] {
    return this.props.form.errors;
  }

  groups(): Group[] {
    return this.props.form.groups;
  }

  menus(): Menu[] {
    return this.props.form.menus;
  }

  interests(): Interest[] {
    return this.props.form.interests;
  }

  notesLabel(): string {
    return t('form.notes');
  }

  notes(): string {
    return this.props.form.notes;
  }
}
