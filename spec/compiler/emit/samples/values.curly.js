"use strict";
const { print, truthOf, defer, piece, locate } = support;
const attributeEscaper = escapers["attribute"];
const textEscaper = escapers["text"];
const urlQueryEscaper = escapers["urlQuery"];
const scriptEscaper = escapers["script"];
const bytes1 = constants[0];
const line1_1 = constants[1];
const bytes2 = constants[2];
const line1_2 = constants[3];
const line2_1 = constants[4];
const later1 = constants[5];
const bytes3 = constants[6];
const line2_2 = constants[7];
const bytes4 = constants[8];
const bytes5 = constants[9];
const line3_1 = constants[10];
const bytes6 = constants[11];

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
