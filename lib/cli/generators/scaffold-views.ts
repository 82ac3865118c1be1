import { sourceOf } from './dialect';
import type { Field, Model } from './fields';

export function scaffoldViews({ one, many, url, fields }: Model): Record<string, string> {
  const [first, ...others] = fields;
  const [thing, things] = [one.label.toLowerCase(), many.label.toLowerCase()];
  return {
    index: `<h1>${many.label}</h1>
<ul>
  {{*${many.tag}}}
  <li><a href="{{show_path}}">{{${first.tag}}}</a></li>
  {{else}}
  <li>No ${things} yet.</li>
  {{/${many.tag}}}
</ul>
<p><a href="${url}/new">New ${thing}</a></p>
`,
    show: sourceOf([
      `<h1>{{${first.tag}}}</h1>`,
      ...others.map(({ tag, label }) => `<p><strong>${label}:</strong> {{${tag}}}</p>`),
      `<p><a href="{{edit_path}}">Edit</a> <a href="${url}">All ${things}</a></p>`,
      '<form method="post" action="{{show_path}}/delete"><button>Delete</button></form>',
    ]),
    new: `<h1>New ${thing}</h1>\n{{> ./form}}\n<p><a href="${url}">Cancel</a></p>\n`,
    edit: `<h1>Edit ${thing}</h1>\n{{> ./form}}\n<p><a href="{{show_path}}">Cancel</a></p>\n`,
    _form: sourceOf([
      '<form method="post" action="{{form_action}}">',
      '  {{*form_errors}}<p role="alert">{{.}}</p>{{/form_errors}}',
      ...fields.map((field) => `  <p><label>${field.label} ${controlFor(field)}</label></p>`),
      '  <button>Save</button>',
      '</form>',
    ]),
  };
}

function controlFor({ tag, name }: Field): string {
  const isLong = /(?:^|_)(?:body|content|description|text|notes?)$/.test(tag);
  return isLong ? `<textarea name="${name}">{{${tag}}}</textarea>` : `<input name="${name}" value="{{${tag}}}">`;
}
