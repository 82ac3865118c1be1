import { locate } from '../errors/locate';
import { escapeEntities } from '../html/escape-text';
import { blockFor, delegated, isTruthy, itemsOf, printBlocksOnly, resume, settleValues, watched } from './blocks';
import { putEntities, putNumber, putString, putWords, spill, takeBytes } from './bytes';
import { enter, lacksProp } from './enter';
import { excerpt } from './excerpt';
import { holdingPlace } from './fills';
import { framesFor, framesOfCaller, lookUp, rootFrame, walk } from './mustache-lookup';
import { renderSection } from './mustache-section';
import { fill, print, printOutput, printYield, testYield, yieldValue, unescaped, wholeUrl } from './print';
import { include, wrap } from './views';

/** Everything that generated code may call. */
export const SUPPORT = {
  ...{ locate, escapeEntities, print, printOutput, printYield, testYield, yieldValue, unescaped, wholeUrl, fill },
  ...{ isTruthy, itemsOf, resume, settleValues, watched, blockFor, printBlocksOnly, delegated, holdingPlace },
  ...{ enter, lacksProp, include, wrap, excerpt },
  ...{ putEntities, putNumber, putString, putWords, spill, takeBytes },
  ...{ rootFrame, framesFor, framesOfCaller, lookUp, walk, renderSection },
};
