/** The places where no value is safe, each with the way to write it instead. */
export const REFUSALS = {
  tagName: {
    message: 'A value cannot stand in the name of an element.',
    hint: 'Choose between whole tags with a conditional, or return tag(name, attributes, ...children). For a less-than sign, write &lt;.',
  },
  attributeName: {
    message: 'A value cannot stand in the name of an attribute.',
    hint: 'Return attributes({ [name]: value }) and print it between spaces: <div {{attrs}}>.',
  },
  unquoted: {
    message: 'A value cannot stand in an attribute without quotes.',
    hint: 'Put quotes around it: name="{{value}}".',
  },
  document: {
    message: 'A value cannot stand in `srcdoc`, which the browser reads as a whole document.',
    hint: 'Serve the document from a route and write src="{{url}}".',
  },
  noscript: {
    message:
      'A `</noscript` before this stands inside a comment, an attribute or a script, so browsers differ on where this is.',
    hint: 'Close everything inside the <noscript> before its end tag. In an attribute, write &lt; for a less-than sign.',
  },
  activeUrl: {
    message: 'A value cannot stand in a `javascript:` or `data:` URL, which the browser may run.',
    hint: 'Write onclick="run({{value}})" for code, or src="data:image/png;base64,{{bytes}}" for an image.',
  },
  scriptComment: {
    message: "A value cannot stand in a script's comment.",
    hint: 'Remove the tag, or make it a note of the template: {{! note }}.',
  },
  regex: {
    message: 'A value cannot stand in a regular expression literal.',
    hint: 'Write new RegExp({{pattern}}). If the slash was meant to divide, put brackets around what precedes it.',
  },
  lostScript: {
    message: 'It is not clear whether this part of the script is code, a string or a regular expression.',
    hint: 'Assign the value at the top of the script, as in const data = {{data}};, and use that name here.',
  },
  unknownLanguage: {
    message: 'The language of this script or style is not known before the page is rendered.',
    hint: 'Give the element a static type and no child elements, as in <script type="application/json">.',
  },
  styleComment: {
    message: "A value cannot stand in a style sheet's comment.",
    hint: 'Remove the tag, or make it a note of the template: {{! note }}.',
  },
  backslash: {
    message: 'A value cannot follow a backslash, which would cancel its escaping.',
    hint: 'For a backslash of its own, write two: \\\\{{value}}.',
  },
  reference: {
    message: 'A value cannot follow `&` here, since the two could form a character reference.',
    hint: 'Write &amp;{{value}}.',
  },
  endTag: {
    message: 'A value cannot follow the start of a tag or comment here, since the two could end the element.',
    hint: 'Write &lt; in text, or \\x3C in a script string, for the `<`.',
  },
  declaration: {
    message: 'A value cannot stand in a declaration or a CDATA section.',
    hint: 'Use ordinary text, or a comment: <!-- {{value}} -->.',
  },
  unsure: {
    message: 'Badly nested SVG or MathML above leaves it unclear how a browser reads this element.',
    hint: 'Close every element inside <svg> and <math> in the order that it was opened.',
  },
  branches: {
    message: 'The branches of this block end in different places of the HTML.',
    hint: 'Close every quote, tag, script string and comment in the branch that opens it: {{#on?}}<a href="/on">{{else}}<a href="/off">{{/on?}}.',
  },
  ambiguous: {
    message: 'The place of this value in the HTML depends on the blocks or values before it.',
    hint: 'Write the whole attribute or statement in each branch: {{#on?}}href="{{url}}"{{else}}title="{{url}}"{{/on?}}.',
  },
  unfinished: {
    message: 'The markup ends inside a tag, an attribute, a comment, a script or a style.',
    hint: 'Close it here. What is printed after this markup is escaped as text.',
  },
} as const;

export type Refusal = keyof typeof REFUSALS;

/** The remedies that differ from Curly's in another syntax. */
const HINTS: Readonly<Record<string, Partial<Record<Refusal, string>>>> = {
  natural: { document: 'Serve the document from a route and write data-curly-src="url".' },
  literal: {
    tagName: 'Choose between whole tags, or use tag(name, attributes, ...children). For a less-than sign, write &lt;.',
    scriptComment: 'Move the value out of the comment.',
    styleComment: 'Move the value out of the comment.',
    ambiguous: 'Join the values before it into one, or build the element with tag(name, attributes).',
  },
  mustache: {
    tagName:
      'Choose between whole tags: {{#url}}<a href="{{url}}"{{/url}}{{^url}}<button{{/url}}>. For a less-than sign, write &lt;.',
    attributeName:
      'Write the whole attribute after a space, with its quotes and with no section in its name: <div data-{{key}}="{{value}}">.',
    branches:
      'Close every quote, tag, script string and comment in the section that opens it, or put its inverted section right next to it: {{#on}}<a href="/on"{{/on}}{{^on}}<button{{/on}}>.',
    ambiguous:
      'Write the whole attribute or statement in each section: {{#on}}href="{{url}}"{{/on}}{{^on}}title="{{url}}"{{/on}}.',
  },
};

export function refusalIn(syntax: string, refusal: Refusal): { readonly message: string; readonly hint: string } {
  const { message, hint } = REFUSALS[refusal];
  return { message, hint: HINTS[syntax]?.[refusal] ?? hint };
}
