import { escapeEntities } from '../../html/escape/escape-text';

/**
 * Moves the template before it in between its two markers, and leaves no trace of all four. It is the same for every
 * fragment, and takes the members of `document` from the prototype, where no element's name can hide them.
 */
const SWAP = `{
const d=document,p=Document.prototype,s=Reflect.get(p,'currentScript',d),t=s.previousSibling,
w=p.createTreeWalker.call(d,d,128),find=x=>{while(w.nextNode())if(w.currentNode.data===x)return w.currentNode},
a=find(t.id),b=a&&find('/'+t.id);
s.remove();t.remove();
if(b){
const r=new Range;r.setStartAfter(a);r.setEndBefore(b);r.deleteContents();b.before(t.content);
for(const m of[a,b]){
const x=m.previousSibling,y=m.nextSibling;m.remove();
if(x&&y&&x.nodeType===3&&y.nodeType===3){x.data+=y.data;y.remove()}
}}}`.replaceAll('\n', '');

/** Makes the ids of one page's markers. No value can hold one, since it cannot know them. */
export function markerIds(): () => string {
  const { randomUUID } = require('node:crypto') as typeof import('node:crypto');
  const page = randomUUID().slice(-17);
  let count = 0;
  return () => `curly-${page}-${count++}`;
}

export function marked(id: string, placeholder: string): string {
  return `<!--${id}-->${placeholder}<!--/${id}-->`;
}

export function swapFor(id: string, markup: string, nonce: string | undefined): string {
  return `<template id="${id}">${markup}</template>${scriptOf(SWAP, nonce)}`;
}

export function scriptOf(code: string, nonce: string | undefined): string {
  return `<script${nonce === undefined ? '' : ` nonce="${escapeEntities(nonce)}"`}>${code}</script>`;
}

const CLOSING_TAGS = /<\/body>[\t\n\r ]*(?:<\/html>[\t\n\r ]*)?$/i;
const LONGEST_CLOSING = 100;

/** Where something is added to a page: before its closing tags, if it ends with them. */
export function endOfContent(page: string): number {
  return page.length - (CLOSING_TAGS.exec(page.slice(-LONGEST_CLOSING))?.[0].length ?? 0);
}
