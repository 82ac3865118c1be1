"use strict";
const { fillSlot, print, locate, piece, wrap } = support;
const textEscaper = escapers["text"];
const line1_1 = constants[0];
const bytes1 = constants[1];
const line2_1 = constants[2];
const view1 = constants[3];
const bytes2 = constants[4];
const bytes3 = constants[5];
const bytes4 = constants[6];
const unit1 = constants[7];
const bytes5 = constants[8];

function fill1(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    at = line1_1; found = p["title"]();
    if (typeof found === "string") out.escape(found, textEscaper); else print(out, scope, found, textEscaper, at);
  } catch (error) {
    throw locate(error, at);
  }
}

function fill2(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    out.markup("Bye", bytes3);
  } catch (error) {
    throw locate(error, at);
  }
}

function body1(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    out.markup("\n  <b>New</b>\n  ", bytes2);
    fillSlot(out, scope, "footer", true, piece(fill2, scope, p, item));
    out.markup("\n", bytes4);
  } catch (error) {
    throw locate(error, at);
  }
}

function include1(out, scope, p, item, value) {
  let at = line2_1, test, found;
  try {
    const inner = scope.forView(view1, value, undefined, at);
    wrap(out, inner, piece(body1, scope, p, item));
    inner.presenter = undefined;
    unit1.body(out, inner, inner.presenter, inner.item);
  } catch (error) {
    throw locate(error, at);
  }
}

function render(out, scope, p, item, value) {
  let at = undefined, test, found;
  try {
    fillSlot(out, scope, "title", false, piece(fill1, scope, p, item));
    out.markup("\n", bytes1);
    at = line2_1; include1(out, scope, p, item, {});
    out.markup("\n", bytes5);
  } catch (error) {
    throw locate(error, at);
  }
}

return render;
