import { sourceOf } from './dialect';
import { KINDS } from './field-kinds';
import type { Model, ModelField } from './model';

export function scaffoldViews({ one, many, url, fields, heading }: Model): Record<string, string> {
  const [thing, things] = [one.label.toLowerCase(), many.label.toLowerCase()];
  const name = heading ? `{{${heading.tag}}}` : `${one.label} {{id}}`;
  const titled = (title: string): string => `{{$title}}${title}{{/title}}\n<h1>${title}</h1>`;
  const ofRecord = (...lines: string[]): string[] => [`{{@${one.tag}}}`, ...lines, `{{/${one.tag}}}`];
  return {
    index: `${titled(many.label)}
<ul>
  {{*${many.tag}}}
  <li><a href="${url}/{{id}}">${name}</a></li>
  {{else}}
  <li>No ${things} yet.</li>
  {{/${many.tag}}}
</ul>
<p><a href="${url}/new">New ${thing}</a></p>
`,
    show: sourceOf(
      ofRecord(
        titled(name),
        ...fields.filter((field) => field !== heading).map(lineFor),
        `<p><a href="${url}/{{id}}/edit">Edit</a> <a href="${url}">All ${things}</a></p>`,
        `<form method="post" action="${url}/{{id}}/delete"><button>Delete</button></form>`,
      ),
    ),
    new: `${titled(`New ${thing}`)}\n{{> ./form}}\n<p><a href="${url}">Cancel</a></p>\n`,
    edit: `${titled(`Edit ${thing}`)}\n{{> ./form}}\n<p><a href="${url}/{{${one.tag}:id}}">Cancel</a></p>\n`,
    _form: sourceOf([
      '{{*form_errors}}<p role="alert">{{.}}</p>{{/form_errors}}',
      ...ofRecord(
        `<form method="post" action="${url}{{#id?}}/{{id}}{{/id?}}">`,
        ...fields.map(
          ({ label, kind, name, tag }) =>
            `  <p><label>${label} ${kind.control(`name="${name}"`, `{{${tag}}}`)}</label></p>`,
        ),
        '  <button>Save</button>',
        '</form>',
      ),
    ]),
  };
}

function lineFor({ label, tag, kind }: ModelField): string {
  const value = kind === KINDS.boolean ? `{{#${tag}?}}Yes{{else}}No{{/${tag}?}}` : `{{${tag}}}`;
  return `<p><strong>${label}:</strong> ${value}</p>`;
}
