import { classOf, literal, sourceOf, type Dialect } from './dialect';
import { NUMBER } from './field-kinds';
import type { Model } from './model';

/** The presenters by the names of their files, and `fields`, which they share with the router. */
export function scaffoldPresenters(model: Model, dialect: Dialect): Record<string, string> {
  const { one, many, type, fields, heading } = model;
  const fieldsFile = dialect.specifier('index', 'fields');
  const library = (names: string): string => dialect.import(`{ ${names} }`, 'express-curly');
  const presenter = (name: string, base: string): string => dialect.defaultClass(classOf(`${name}Presenter`, base));
  const page = (name: string, prop: string, propType: string, members: readonly string[]): string =>
    sourceOf(
      [library(`Presenter${dialect.typed(', required')}`), importOfFields(model, dialect, fieldsFile, false)],
      presenter(
        name,
        `Presenter${dialect.typed(`.presents({ ${prop}: required<${propType}>() })`)}.shows({\n  ${prop}: [${['id', ...members].map(literal).join(', ')}],\n})`,
      ),
    );
  const selects = fields.filter(({ choices }) => choices.length > 0);
  const members = fields.map(({ name, choices }) =>
    choices.length > 0
      ? `{ ${name}: (record) => selectOptions(choices.${name}, { selected: record.${name} }) }`
      : literal(name),
  );
  // A form that comes back with errors holds each number as the text that was typed.
  const draft = fields.some(({ kind }) => kind.type === NUMBER)
    ? `Record<keyof ${type}, string | number | boolean | null>`
    : type;
  const lists = selects.map(({ name, choices }) => `  ${name}: [${choices.map(literal).join(', ')}],\n`).join('');
  const shared = [
    dialect.typed(
      `export interface ${type} {\n  id: number;\n${fields.map(({ name, kind }) => `  ${name}: ${kind.type};\n`).join('')}}`,
    ),
    lists && dialect.exportConstant('choices', `{\n${lists}}`),
  ];
  return {
    ...(shared.some(Boolean) && { fields: sourceOf(...shared) }),
    index_presenter: page('Index', many.name, `${type}[]`, heading ? [heading.name] : []),
    show_presenter: page(
      'Show',
      one.name,
      type,
      fields.map(({ name }) => name),
    ),
    edit_presenter: page('Edit', one.name, type, []),
    form_presenter: sourceOf(
      [library(`Presenter, optional${lists && ', selectOptions'}`), importOfFields(model, dialect, fieldsFile, true)],
      presenter(
        'Form',
        `Presenter.presents({
  ${one.name}: optional${dialect.typed(`<Partial<${draft}>>`)}({}),
  formErrors: optional${dialect.typed('<string[]>')}([]),
}).shows('formErrors', {
  ${one.name}: [
${["'id'", ...members].map((member) => `    ${member},\n`).join('')}  ],
})`,
      ),
    ),
  };
}

/** Imports the type of a record, and the choices where there are any and they are needed. */
export function importOfFields({ type, fields }: Model, dialect: Dialect, from: string, needsChoices: boolean): string {
  return needsChoices && fields.some(({ choices }) => choices.length > 0)
    ? dialect.import(`{ choices${dialect.typed(`, type ${type}`)} }`, from)
    : dialect.typed(`import type { ${type} } from '${from}';`);
}
