import { locate } from '../../errors/locate';
import { enterThroughCache } from '../../runtime/caching/cached-unit';
import { wrap } from '../../runtime/content/component';
import { collectingFills, fillSlot } from '../../runtime/content/fills';
import { testYield, yieldValue } from '../../runtime/content/yields';
import { lacksProp } from '../../runtime/enter';
import { framesFor, framesOfCaller, rootFrame } from '../../runtime/mustache/frames';
import { lookUp, walk } from '../../runtime/mustache/lookup';
import { renderSection, unescaped } from '../../runtime/mustache/section';
import { blockFor, itemsOf, printBlocksOnly } from '../../runtime/output/blocks';
import { delegated, settleValues } from '../../runtime/output/calls';
import { presenceOf, truthOf } from '../../runtime/output/conditions';
import { print, printOutput, printWholeUrl, printYield } from '../../runtime/output/print';
import { printExcerpt } from '../../runtime/page/excerpt';
import { include } from '../../runtime/page/partials';
import { piece } from '../../runtime/unit';
import { defer, whenKnown } from '../../runtime/waiting';
import { watched } from '../../values/promises';

/** Everything that generated code may call. */
export const SUPPORT = {
  ...{ locate, piece, defer, whenKnown, watched },
  ...{ print, printOutput, printYield, printWholeUrl, printExcerpt },
  ...{ truthOf, presenceOf, itemsOf, blockFor, printBlocksOnly, delegated, settleValues },
  ...{ testYield, yieldValue, fillSlot, collectingFills, wrap },
  ...{ enterThroughCache, lacksProp, include },
  ...{ rootFrame, framesFor, framesOfCaller, lookUp, walk, renderSection, unescaped },
};
