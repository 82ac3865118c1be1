"use strict";
const { delegated, print, lacksProp, itemsOf, whenKnown, piece, defer, locate, enterThroughCache } = support;
const urlEscaper = escapers["url"];
const textEscaper = escapers["text"];
const line2_1 = constants[0];
const line2_2 = constants[1];
const bytes1 = constants[2];
const line2_3 = constants[3];
const shape1 = constants[4];
const Presenter1 = constants[5];
const bytes2 = constants[6];
const bytes3 = constants[7];
const bytes4 = constants[8];
const bytes5 = constants[9];
const line4_1 = constants[10];
const line4_2 = constants[11];
const unit1 = constants[12];
const bytes6 = constants[13];

function collection1(out, scope, p, item, value) {
  let at = line2_1, test, found;
  try {
    if (!Array.isArray(value)) return whenKnown(out, scope, itemsOf(scope, value, at), at, piece(collection1, scope, p, item));
    const total = value.length;
    for (let index = 0; index < total; index++) {
      if (typeof value[index] === "object" && typeof value[index]?.then === "function") return defer(out, scope, scope.render.all(value), at, piece(collection1, scope, p, item));
    }
    if (total === 0) {
      out.markup("<ul>\n  <li>None</li>\n</ul>\n", bytes2);
      return;
    }
    out.markup("<ul>\n  <li><a href=\"", bytes3);
    for (let index = 0; index < total; index++) {
      at = line2_1;
      if (index > 0) out.markup("</a></li><li><a href=\"", bytes4);
      const item = value[index];
      {
        const p = new Presenter1({"post": item !== undefined ? item : lacksProp("template", shape1, "post", scope, "post", "postCounter", "postTotal")}, scope, true);
        at = line2_2; found = delegated(p.props["post"], "url");
        if (typeof found === "string") out.escape(found, urlEscaper); else print(out, scope, found, urlEscaper, at);
        out.markup("\">", bytes1);
        at = line2_3; found = p["title"]();
        if (typeof found === "string") out.escape(found, textEscaper); else print(out, scope, found, textEscaper, at);
      }
    }
    out.markup("</a></li>\n</ul>\n", bytes5);
  } catch (error) {
    throw locate(error, at);
  }
}

function body1(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    at = line4_2; found = p["body"]();
    if (typeof found === "string") out.escape(found, textEscaper); else print(out, scope, found, textEscaper, at);
  } catch (error) {
    throw locate(error, at);
  }
}

unit1.body = body1;

function collection2(out, scope, p, item, value) {
  let at = line4_1, test, found;
  try {
    if (!Array.isArray(value)) return whenKnown(out, scope, itemsOf(scope, value, at), at, piece(collection2, scope, p, item));
    const total = value.length;
    for (let index = 0; index < total; index++) {
      if (typeof value[index] === "object" && typeof value[index]?.then === "function") return defer(out, scope, scope.render.all(value), at, piece(collection2, scope, p, item));
    }
    if (total === 0) {
      return;
    }
    for (let index = 0; index < total; index++) {
      at = line4_1;
      const item = value[index];
      const inner = scope.forBlock({"comment": item, "commentCounter": index + 1, "commentTotal": total}, item, at);
      enterThroughCache(out, inner, unit1);
    }
  } catch (error) {
    throw locate(error, at);
  }
}

function render(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    at = line2_1; collection1(out, scope, p, item, p["posts"]());
    at = line4_1; collection2(out, scope, p, item, p["comments"]());
    out.markup("\n", bytes6);
  } catch (error) {
    throw locate(error, at);
  }
}

return render;
