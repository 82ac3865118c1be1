"use strict";
const { fillSlot, print, locate, piece } = support;
const textEscaper = escapers["text"];
const line1_1 = constants[0];
const bytes1 = constants[1];
const line2_1 = constants[2];
const bytes2 = constants[3];
const line2_2 = constants[4];
const bytes3 = constants[5];

function fill1(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    at = line1_1; found = p["title"]();
    if (typeof found === "string") out.escape(found, textEscaper); else print(out, scope, found, textEscaper, at);
  } catch (error) {
    throw locate(error, at);
  }
}

function render(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    fillSlot(out, scope, "title", false, piece(fill1, scope, p, item));
    out.markup("\n<section>\n  ", bytes1);
    at = line2_1;
    try
    {
      const caller = { scope, p, item };
      const inner = scope;
      {
        const scope = inner;
        const item = caller;
        const p = undefined;
        {
          const caller = item;
          {
            const { scope, p, item } = caller;
            out.markup("<b>New</b>", bytes2);
          }
        }
      }
    }
    catch (error) { const located = locate(error, at); at = line2_2; throw located; }
    out.markup("\n  \nBye</section>\n", bytes3);
  } catch (error) {
    throw locate(error, at);
  }
}

return render;
