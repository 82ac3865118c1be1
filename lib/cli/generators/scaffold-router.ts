import { sourceOf, type Dialect } from './dialect';
import type { Model } from './fields';

/** `presenterAt` gives the specifier of a presenter's file. */
export function scaffoldRouter(
  { many, item, type, url, fields }: Model,
  dialect: Dialect,
  presenterAt: (name: string) => string,
): string {
  const typed = (text: string): string => dialect.typed(text);
  const values = `Omit<${type}, 'id'>`;
  const view = (name: string): string => `'${many.tag}/${name}'`;
  const found = '  const record = records.get(Number(req.params.id));\n  if (!record) return next();';
  const checked = (page: string, shown: string): string => `  const values = valuesIn(req.body);
  const formErrors = errorsIn(values);
  if (formErrors.length > 0) return res.status(422).render(${view(page)}, { ${item}: ${shown}, formErrors });`;
  return sourceOf(
    [
      dialect.import('{ Router, urlencoded }', 'express'),
      typed(`import type { ${type} } from '${presenterAt('item_presenter')}';`),
    ],
    `// Kept in memory, and open to all. Put your database, sign-in and CSRF protection here.
const records = new Map${typed(`<number, ${type}>`)}();
let lastId = 0;`,
    `function valuesIn(body${typed(': Record<string, unknown>')} = {})${typed(`: ${values}`)} {
  const text = (value${typed(': unknown')})${typed(': string')} => (typeof value === 'string' ? value.trim() : '');
  return {
${fields.map(({ name }) => `    ${name}: text(body.${name}),`).join('\n')}
  };
}`,
    `function errorsIn(values${typed(`: ${values}`)})${typed(': string[]')} {
  return values.${fields[0].name} === '' ? ['${fields[0].label} cannot be empty.'] : [];
}`,
    'const router = Router();\nrouter.use(urlencoded({ extended: false }));',
    `router.get('/', (_req, res) => res.render(${view('index')}, { ${many.name}: [...records.values()] }));`,
    `router.get('/new', (_req, res) => res.render(${view('new')}));`,
    `router.post('/', (req, res) => {
${checked('new', 'values')}
  const id = ++lastId;
  records.set(id, { id, ...values });
  res.redirect(303, \`${url}/\${id}\`);
});`,
    `router.get('/:id', (req, res, next) => {\n${found}\n  res.render(${view('show')}, { ${item}: record });\n});`,
    `router.get('/:id/edit', (req, res, next) => {\n${found}\n  res.render(${view('edit')}, { ${item}: record });\n});`,
    `router.post('/:id', (req, res, next) => {
${found}
${checked('edit', '{ ...record, ...values }')}
  Object.assign(record, values);
  res.redirect(303, \`${url}/\${record.id}\`);
});`,
    `router.post('/:id/delete', (req, res) => {\n  records.delete(Number(req.params.id));\n  res.redirect(303, '${url}');\n});`,
    dialect.exportDefault('router'),
  );
}
