import { locate } from '../../errors/locate';
import { putEntities, putNumber, putString, putWords, spill, takeBytes } from '../../html/bytes';
import { escapeEntities } from '../../html/escape/escape-text';
import {
  blockFor,
  delegated,
  isTruthy,
  itemsOf,
  printBlocksOnly,
  resume,
  settleValues,
  watched,
} from '../../runtime/blocks';
import { holdingPlace } from '../../runtime/content/fills';
import { enter, lacksProp } from '../../runtime/enter';
import { framesFor, framesOfCaller, lookUp, rootFrame, walk } from '../../runtime/mustache/lookup';
import { renderSection } from '../../runtime/mustache/section';
import { excerpt } from '../../runtime/page/excerpt';
import { include, wrap } from '../../runtime/page/partials';
import { fill, print, printOutput, printYield, testYield, unescaped, wholeUrl, yieldValue } from '../../runtime/print';

/** Everything that generated code may call. */
export const SUPPORT = {
  ...{ locate, escapeEntities, print, printOutput, printYield, testYield, yieldValue, unescaped, wholeUrl, fill },
  ...{ isTruthy, itemsOf, resume, settleValues, watched, blockFor, printBlocksOnly, delegated, holdingPlace },
  ...{ enter, lacksProp, include, wrap, excerpt },
  ...{ putEntities, putNumber, putString, putWords, spill, takeBytes },
  ...{ rootFrame, framesFor, framesOfCaller, lookUp, walk, renderSection },
};
