import path from 'node:path';
import { quote } from '../../errors/diagnostic';
import { formatOf, isTemplateFile, nameOfTemplate, resolveName } from '../../loading/view-names';
import { pascalCase } from '../../presenter/names';
import { UsageError } from '../terminal';
import { classOf, literal, sourceOf } from './dialect';
import { readFields, type Field } from './fields';
import { folderOptions, type Generated, type Target } from './target';

const TEMPLATES = {
  html: (fields, name) => [
    `<h1>${fields.length > 0 ? `{{${fields[0].tag}}}` : name}</h1>`,
    ...fields.slice(1).map(({ tag }) => `<p>{{${tag}}}</p>`),
  ],
  xml: (fields) => ['<root>', ...fields.map(({ tag }) => `  <${tag}>{{${tag}}}</${tag}>`), '</root>'],
  json: (fields) => ['{', fields.map(({ tag }) => `  "${tag}": {{${tag}}}`).join(',\n'), '}'],
  text: (fields, name) => (fields.length > 0 ? fields.map(({ tag }) => `{{${tag}}}`) : [name]),
} satisfies Record<string, (fields: readonly Field[], name: string) => string[]>;

export function generate(target: Target, written: string, words: readonly string[]): Generated {
  const { views, presenters, specs, dialect } = target;
  const view = resolveName(written.endsWith('.curly') ? nameOfTemplate(written) : written);
  if (typeof view !== 'string' || isTemplateFile(view) || !/^[\p{L}\p{N}_][\p{L}\p{N}_./-]*$/u.test(view)) {
    throw new UsageError(`${quote(written)} is not a name for a Curly view. Give one such as posts/show.`);
  }
  const fields = readFields(words);
  const className = `${pascalCase(path.posix.basename(view).replace(/^_+/, '').replaceAll('.', '_'))
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/^\p{N}/u, 'View$&')}Presenter`;
  const props = fields.map(({ name }) => `  ${name}: required<string>(),\n`).join('');
  const declared = props && dialect.typed(`.presents({\n${props}})`);
  const shown = props && `.shows(${fields.map(({ name }) => literal(name)).join(', ')})`;
  const presenter = sourceOf(
    dialect.import(`{ Presenter${declared && ', required'} }`, 'express-curly'),
    dialect.defaultClass(classOf(className, `Presenter${declared}${shown}`)),
  );
  const template = TEMPLATES[formatOf(view)](fields, view);
  return {
    files: [
      [path.join(views, `${view}.curly`), sourceOf(template)],
      [path.join(presenters, `${view}_presenter${dialect.ending}`), presenter],
      [path.join(specs, `${view}.spec${dialect.ending}`), specFor(target, view, fields, template[0])],
    ],
    advice: `Render it with res.render('${view}'${fields.length > 0 ? `, { ${fields.map(({ name }) => name).join(', ')} }` : ''}).\n`,
  };
}

function specFor(target: Target, view: string, fields: readonly Field[], firstLine: string): string {
  const { dialect, runner } = target;
  const props = fields.map(({ name, label }) => `    ${name}: '${label} text',\n`).join('');
  const options = folderOptions(target);
  const expected = fields.length > 0 ? fields.map(({ label }) => `${label} text`) : [firstLine];
  return sourceOf(
    [
      dialect.import('{ ok }', 'node:assert'),
      dialect.import('{ test }', runner),
      dialect.import('{ renderView }', 'express-curly/testing'),
    ],
    [
      `test('${view} shows what it is given', async () => {`,
      `  const { html } = await renderView('${view}', {${props && `\n${props}  `}}${options && `, ${options}`});`,
    ],
    [...expected.map((text) => `  ok(html.includes('${text}'), html);`), '});'],
  );
}
