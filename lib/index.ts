export { memoryStore } from './cache/memory-store';
export type { Store } from './cache/store';
export type { ErrorCode } from './errors/codes';
export { CurlyError } from './errors/curly-error';
export type { Diagnostic } from './errors/diagnostic';
export { createCurly, type Curly, type RenderOptions } from './create-curly';
export type { InstallOptions } from './express/install';
export { attributes } from './html/attributes';
export { selectOptions } from './html/select-options';
export { tag } from './html/tag';
export { Html, type Printable } from './html/html';
export { html, raw, verbatim } from './html/literal';
export type { Helpers, PresenterContext } from './presenter/context';
export {
  Presenter,
  type CacheOptions,
  type PresenterClass,
  type Presenting,
  type PropsOf,
  type Showing,
} from './presenter/presenter';
export { optional, required } from './presenter/props';
// The .d.ts file of a presenter has to name these.
export type { InputFrom, Prop, PropsFrom } from './presenter/props';
export type { Shown } from './presenter/shows/types';
export type { Limits } from './runtime/limits';
export { compile, validate } from './engine/compile';
export type { CompileOptions, CurlyOptions } from './engine/options';
export type { Template } from './compiler/template';
