// Everything that generated code may call.
export { locate } from '../../errors/locate';
export { enterThroughCache } from '../../runtime/caching/cached-unit';
export { wrap } from '../../runtime/content/component';
export { collectingFills, fillSlot } from '../../runtime/content/fills';
export { testYield, yieldValue } from '../../runtime/content/yields';
export { lacksProp } from '../../runtime/enter';
export { framesFor, framesOfCaller, rootFrame } from '../../runtime/mustache/frames';
export { lookUp, walk } from '../../runtime/mustache/lookup';
export { renderSection, unescaped } from '../../runtime/mustache/section';
export { blockFor, itemsOf, printBlocksOnly } from '../../runtime/output/blocks';
export { delegated, fromGetter, settleValues } from '../../runtime/output/calls';
export { isLive, openLive, printLiveAttribute, truthOf } from '../../runtime/output/conditions';
export { print, printOutput, printWholeUrl, printYield } from '../../runtime/output/print';
export { printExcerpt } from '../../runtime/page/excerpt';
export { include } from '../../runtime/page/partials';
export { piece } from '../../runtime/unit';
export { defer, whenKnown } from '../../runtime/waiting';
export { watched } from '../../values/promises';
