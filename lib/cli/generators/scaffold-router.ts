import { sourceOf, type Dialect } from './dialect';
import { KINDS, NUMBER } from './field-kinds';
import type { Model } from './model';
import { importOfFields } from './scaffold-presenters';

/** `fieldsFile` is the specifier of the file that holds the record's type and choices. */
export function scaffoldRouter(model: Model, dialect: Dialect, fieldsFile: string): string {
  const { one, many, type, url, fields } = model;
  const item = one.name;
  const typed = (text: string): string => dialect.typed(text);
  const numbers = fields
    .filter(({ kind }) => kind.type === NUMBER)
    .map(({ name }) => `${name}: numberIn(values.${name})`);
  const saved = ['...values', ...numbers].join(', ');
  const view = (name: string): string => `'${many.tag}/${name}'`;
  const found = '  const record = records.get(Number(req.params.id));\n  if (!record) return next();';
  const checked = (page: string, shown: string): string => `  const values = valuesIn(req.body);
  const formErrors = errorsIn(values);
  if (formErrors.length > 0) return res.status(422).render(${view(page)}, { ${item}: ${shown}, formErrors });`;
  return sourceOf(
    [dialect.import('{ Router, urlencoded }', 'express'), importOfFields(model, dialect, fieldsFile, true)],
    `// Kept in memory, and open to all. Put your database, sign-in and CSRF protection here.
const records = new Map${typed(`<number, ${type}>`)}();
let lastId = 0;`,
    `function valuesIn(body${typed(': Record<string, unknown>')} = {}) {
  const text = (value${typed(': unknown')})${typed(': string')} => (typeof value === 'string' ? value.trim() : '');
  return {
${fields.map(({ name, kind }) => `    ${name}: text(body.${name})${kind === KINDS.boolean ? " === 'on'" : ''},`).join('\n')}
  };
}`,
    `function errorsIn(values${typed(': ReturnType<typeof valuesIn>')}) {
  const errors${typed(': string[]')} = [];
${checksOf(model).join('')}  return errors;
}`,
    numbers.length > 0 ? `const numberIn = (text${typed(': string')}) => (text === '' ? null : Number(text));` : '',
    'const router = Router();\nrouter.use(urlencoded({ extended: false }));',
    `router.get('/', (_req, res) => res.render(${view('index')}, { ${many.name}: [...records.values()] }));`,
    `router.get('/new', (_req, res) => res.render(${view('new')}));`,
    `router.post('/', (req, res) => {
${checked('new', 'values')}
  const id = ++lastId;
  records.set(id, { id, ${saved} });
  res.redirect(303, \`${url}/\${id}\`);
});`,
    `router.get('/:id', (req, res, next) => {\n${found}\n  res.render(${view('show')}, { ${item}: record });\n});`,
    `router.get('/:id/edit', (req, res, next) => {\n${found}\n  res.render(${view('edit')}, { ${item}: record });\n});`,
    `router.post('/:id', (req, res, next) => {
${found}
${checked('edit', '{ ...record, ...values }')}
  Object.assign(record, ${numbers.length > 0 ? `{ ${saved} }` : 'values'});
  res.redirect(303, \`${url}/\${record.id}\`);
});`,
    `router.post('/:id/delete', (req, res) => {\n  records.delete(Number(req.params.id));\n  res.redirect(303, '${url}');\n});`,
    dialect.exportDefault('router'),
  );
}

function checksOf({ fields, heading }: Model): string[] {
  const check = (test: string, message: string): string => `  if (${test}) errors.push('${message}.');\n`;
  return fields.flatMap((field) => {
    const { name, label, kind } = field;
    const text = `values.${name}`;
    return [
      field === heading && kind !== KINDS.select ? check(`${text} === ''`, `${label} cannot be empty`) : '',
      kind.fault ? check(kind.fault[0](text, `choices.${name}`), `${label} ${kind.fault[1]}`) : '',
    ];
  });
}
