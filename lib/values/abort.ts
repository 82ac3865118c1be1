import { setMaxListeners } from 'node:events';

/** A page may hand its one signal to any number of calls. */
export function newController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
