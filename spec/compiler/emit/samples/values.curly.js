"use strict";
const { print, truthOf, defer, piece, locate } = support;
const attributeEscaper = escapers["attribute"];
const textEscaper = escapers["text"];
const urlQueryEscaper = escapers["urlQuery"];
const scriptEscaper = escapers["script"];
const [bytes1, line1_1, bytes2, line1_2, line2_1, bytes3, line2_2, bytes4, bytes5, later1, line3_1, bytes6] = constants;

function render(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    out.markup("<h1 title=\"", bytes1);
    at = line1_1; found = p["title"]();
    if (typeof found === "string") out.escape(found, attributeEscaper); else print(out, scope, found, attributeEscaper, at);
    out.markup("\">", bytes2);
    at = line1_2; found = p["title"]();
    if (typeof found === "string") out.escape(found, textEscaper); else print(out, scope, found, textEscaper, at);
    at = line2_1;
    test = truthOf(out, scope, p["isAdmin"]());
    if (test === true) {
      out.markup("</h1>\n<a href=\"/admin?for=", bytes3);
      at = line2_2; found = p["title"]();
      if (typeof found === "string") out.escape(found, urlQueryEscaper); else print(out, scope, found, urlQueryEscaper, at);
      out.markup("\">Admin</a>\n<script>start(", bytes4);
    } else if (test === false) {
      out.markup("</h1>\n<p>Welcome</p>\n<script>start(", bytes5);
    } else defer(out, scope, test, at, piece(later1, scope, p, item));
    at = line3_1; print(out, scope, p["title"](), scriptEscaper, at);
    out.markup(")</script>\n", bytes6);
  } catch (error) {
    throw locate(error, at);
  }
}

return render;
