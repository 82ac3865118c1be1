"use strict";
const { rootFrame, lookUp, print, walk, locate, renderSection } = support;
const textEscaper = escapers["text"];
const bytes1 = constants[0];
const line2_1 = constants[1];
const inherited1 = constants[2];
const bytes2 = constants[3];
const line2_2 = constants[4];
const path1 = constants[5];
const bytes3 = constants[6];
const section1 = constants[7];
const line1_1 = constants[8];

function body1(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    out.markup("<p>", bytes1);
    at = line2_1; found = (item.data !== undefined && !("title" in inherited1) && (found = item.data["title"]) !== undefined && typeof found !== "function" ? found : lookUp(out, scope, item, "title"));
    if (typeof found === "string") out.escape(found, textEscaper); else print(out, scope, found, textEscaper, at);
    out.markup(" by ", bytes2);
    at = line2_2; found = walk(out, scope, (item.data !== undefined && !("author" in inherited1) && (found = item.data["author"]) !== undefined && typeof found !== "function" ? found : lookUp(out, scope, item, "author")), path1);
    if (typeof found === "string") out.escape(found, textEscaper); else print(out, scope, found, textEscaper, at);
    out.markup("</p>\n", bytes3);
  } catch (error) {
    throw locate(error, at);
  }
}

section1.body = body1;

function render(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    item = rootFrame(scope, p, item);
    at = line1_1; test = p["posts"]();
    if (test === true) body1(out, scope, undefined, item);
    else if (test !== false) renderSection(out, scope, item, test, section1);
  } catch (error) {
    throw locate(error, at);
  }
}

return render;
