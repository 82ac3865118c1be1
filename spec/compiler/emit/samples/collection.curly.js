"use strict";
const { delegated, print, lacksProp, itemsOf, whenKnown, piece, defer, locate, enterThroughCache } = support;
const urlEscaper = escapers["url"];
const textEscaper = escapers["text"];
const [line2_1, line2_2, bytes1, line2_3, shape1, Presenter1, bytes2, bytes3, bytes4, bytes5, line4_1, line4_2, unit1, bytes6] = constants;

function collection1(out, scope, p, item, value) {
  let at = line2_1, test, found;
  try {
    if (!Array.isArray(value)) return whenKnown(out, scope, itemsOf(scope, value, at), at, piece(collection1, scope, p, item));
    const total = value.length;
    for (let index = 0; index < total; index++) {
      if (typeof value[index] === "object" && typeof value[index]?.then === "function") return defer(out, scope, Promise.all(value), at, piece(collection1, scope, p, item));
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
        const p = new Presenter1({"post": item !== undefined ? item : lacksProp("template", shape1, "post")}, scope, true);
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
      if (typeof value[index] === "object" && typeof value[index]?.then === "function") return defer(out, scope, Promise.all(value), at, piece(collection2, scope, p, item));
    }
    if (total === 0) {
      return;
    }
    for (let index = 0; index < total; index++) {
      at = line4_1;
      const item = value[index];
      enterThroughCache(out, scope.forBlock({"comment": item, "commentCounter": index + 1, "commentTotal": total}, item, at), unit1);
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
