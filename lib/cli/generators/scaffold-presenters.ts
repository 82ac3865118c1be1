import { classOf, method, sourceOf, titleHook, type Dialect } from './dialect';
import type { Model } from './fields';

/** The presenters by the names of their files. */
export function scaffoldPresenters(
  { one, many, item, type, url, fields }: Model,
  dialect: Dialect,
): Record<string, string> {
  const library = (names: string): string => dialect.import(`{ ${names} }`, 'express-curly');
  const itemFile = dialect.specifier('index', 'item_presenter');
  const importItem = dialect.import(`ItemPresenter${dialect.typed(`, { type ${type} }`)}`, itemFile);
  const importBase = dialect.import('ItemPresenter', itemFile);
  const required = (of: string): string => `required${dialect.typed(`<${of}>`)}()`;
  const returning = (name: string, result: string, code: string): string =>
    method(dialect, name, result, `return ${code};`);
  const presenter = (name: string, base: string, members: string[]): string =>
    dialect.defaultClass(classOf(`${name}Presenter`, base, members));
  const record = `this.props.${item}`;
  const thing = one.label.toLowerCase();
  return {
    item_presenter: sourceOf(
      library('Presenter, required'),
      dialect.typed(
        `export interface ${type} {\n  id: number;\n${fields.map(({ name }) => `  ${name}: string;\n`).join('')}}`,
      ),
      presenter('Item', `Presenter.presents({ ${item}: ${required(type)} })`, [
        ...fields.map(({ name }) => returning(name, 'string', `${record}.${name}`)),
        returning('showPath', 'string', `\`${url}/\${${record}.id}\``),
        returning('editPath', 'string', '`${this.showPath()}/edit`'),
      ]),
    ),
    index_presenter: sourceOf(
      [library('Presenter, required'), importItem],
      presenter('Index', `Presenter.presents({ ${many.name}: ${required(`${type}[]`)} })`, [
        `  static ${dialect.typed('override ')}nested = { ${item}: ItemPresenter };`,
        titleHook(dialect, `'${many.label}'`),
        returning(many.name, `${type}[]`, `this.props.${many.name}`),
      ]),
    ),
    show_presenter: sourceOf(
      importBase,
      presenter('Show', 'ItemPresenter', [titleHook(dialect, `this.${fields[0].name}()`)]),
    ),
    new_presenter: sourceOf(
      library('Presenter'),
      presenter('New', 'Presenter', [titleHook(dialect, `'New ${thing}'`)]),
    ),
    edit_presenter: sourceOf(importBase, presenter('Edit', 'ItemPresenter', [titleHook(dialect, `'Edit ${thing}'`)])),
    form_presenter: sourceOf(
      [library('Presenter, optional'), dialect.typed(`import type { ${type} } from '${itemFile}';`)],
      presenter(
        'Form',
        `Presenter.presents({\n  ${item}: optional${dialect.typed(`<Partial<${type}>>`)}({}),\n  formErrors: optional${dialect.typed('<string[]>')}([]),\n})`,
        [
          returning('formAction', 'string', `${record}.id ? \`${url}/\${${record}.id}\` : '${url}'`),
          returning('formErrors', 'string[]', 'this.props.formErrors'),
          ...fields.map(({ name }) => returning(name, 'string | undefined', `${record}.${name}`)),
        ],
      ),
    ),
  };
}
