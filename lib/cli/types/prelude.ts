/**
 * What claims are written in. A claim is an expression whose type is `never` if it holds, and is returned from a
 * function that may return only that. `any` is no `never`, so a type that tsc cannot resolve does not pass for a proof.
 *
 * The rules mirror `html/write.ts`, `html/escape/script.ts`, `runtime/output/` and `runtime/mustache/`.
 * `Printed` is declared after this text: it is the instances of the classes that have a printer.
 */
export const PRELUDE = `/// <reference lib="es2020" />
import type { Helpers, Html, Presenter } from 'express-curly';

type Nothing = null | undefined | void;
type Class = abstract new (...args: any) => unknown;
type Thenable = { then(...args: any): unknown };
type List = Iterable<unknown> | AsyncIterable<unknown>;
type Primitive = string | number | bigint | boolean;
/** A Mustache name that only a render can find. */
type Unbound = { readonly '~unbound': true };
type Depth = readonly 0[];
/** Without strictNullChecks, unknown also extends each type that {} does, so the keys must tell. */
type IsAny<T> = [unknown] extends [T] ? ([keyof T] extends [never] ? true : keyof any extends keyof T ? true : false) : false;
/** any, unknown, and what is left of unknown without null. */
type IsOpen<T> = IsAny<T> extends true ? true : [keyof T, string | symbol] extends [never, T] ? ([{}] extends [T] ? true : false) : false;
/** Awaited, which has no end for a type that holds promises of itself, as Printable does. */
type Settled<T, D extends Depth = []> = IsAny<T> extends true ? T : D['length'] extends 6 ? never
  : T extends Nothing ? T
  : T extends { then(done: infer F, ...rest: any): unknown } ? (F extends (value: infer V, ...rest: any) => unknown ? Settled<V, [...D, 0]> : never)
  : T;

/** Without strictNullChecks, null extends every type. */
type Only<T, Kind> = T extends Nothing ? never : T extends Kind ? T : never;

type Doubt<Why> = ['doubt', Why];
type Verdict<T, Bad, Wanted = never> =
  IsOpen<Settled<T>> extends true ? Doubt<'untyped'>
  : [Only<T, Unbound>] extends [never]
    ? [Bad] extends [never] ? never
      : ['wrong', T extends unknown ? T : never, '~', Bad extends unknown ? Bad : never, '~', Wanted]
    : Doubt<'unbound'>;

type Main<M> = [M] extends [Class] ? M : [M] extends [{ default: infer D }] ? Main<D> : never;
type At<M, K> = K extends keyof M ? NonNullable<M[K]> : [M] extends [{ default: infer D }] ? At<D, K> : never;
type Instance<C> = [C] extends [abstract new (...args: any) => infer I] ? I : never;
type Input<C> = [C] extends [abstract new (props: infer P, ...rest: any) => unknown] ? NonNullable<P> : never;
type Known<T> = IsAny<T> extends true ? 'unknown' : [T] extends [never] ? 'unknown' : never;
type KnownClass<C> = [Known<C> | Known<Instance<C>>] extends [never]
  ? [unknown, Presenter] extends [Input<C>, Instance<C>] ? 'unknown' : never
  : 'unknown';
type Made<C> = [C] extends [{ prototype: infer I }] ? (IsAny<I> extends true ? never : I) : never;
declare function claim<T>(): T;
declare const helpers: Helpers;
declare const unbound: Unbound;

type Url = { href: string; searchParams: object; toJSON(): string };
type Query = { append(name: string, value: string): void; getAll(name: string): unknown; sort(): void };
type Holds<A, B> = [A] extends [B] ? true : false;
/** Of object types, only one that is no class or interface fits an index signature. */
type IsLiteral<T> = Holds<T, Record<string, unknown>>;
/** Types go by shape and printers by class. Only a private member, or the very same shape, ties the two. */
type Kinship<T, P> = P extends unknown
  ? [T, keyof P] extends [P & object, keyof T]
    ? [T] extends [Function] ? never : [Holds<T, Date>, Holds<P, Date>] extends [true, false] ? never
      : Holds<{ [K in keyof P]: P[K] }, P> extends false ? 'instance'
      : [P, keyof T, IsLiteral<T>] extends [T, keyof P, IsLiteral<P>] ? 'instance' : 'lookalike'
    : never
  : never;
type Unlike<T> = T extends unknown ? ([Kinship<T, Printed>] extends [never] ? T : never) : never;
type PrintVerdict<T, Bad> = [Bad] extends [never] ? Verdict<T, never> : [Unlike<Bad>] extends [never] ? Doubt<'lookalike'> : Verdict<T, Unlike<Bad>>;
type Unprintable<T, Fine, D extends Depth = []> =
  IsOpen<T> extends true ? never : D['length'] extends 6 ? never
  : T extends Fine | Nothing | Html ? never
  : 'instance' extends Kinship<T, Printed> ? never
  : T extends Thenable ? Unprintable<Settled<T>, Fine, [...D, 0]>
  : T extends readonly (infer Item)[] ? Unprintable<Item, Fine, [...D, 0]>
  : T;
declare function text<T>(value: T): PrintVerdict<T, Unprintable<T, Primitive | Url>>;
declare function query<T>(value: T): PrintVerdict<T, Unprintable<T, Primitive | Url | Query>>;
declare function attributes<T>(value: T): Verdict<T, Unprintable<T, false | ''>>;

/** Built-in objects that would print as {}. Those of Intl have resolvedOptions. */
type Sealed = RegExp | WeakMap<any, any> | WeakSet<any> | ArrayBufferLike | ArrayBufferView
  | { resolvedOptions(): unknown } | { readonly [Symbol.toStringTag]: 'WeakRef' | 'FinalizationRegistry' };
/** An error with fields of its own prints those, and a plain object may have a name and a message too. */
type IsBareError<T> = [T, keyof Error, keyof T, IsLiteral<T>] extends [Error, keyof T, keyof Error, false] ? true : false;
/** A type does not tell an own member from one of a prototype, so methods and the insides of instances pass. */
type Opaque<T, D extends Depth = []> =
  IsOpen<T> extends true ? never : D['length'] extends 4 ? never
  : T extends Primitive | Nothing | { toJSON(...args: any): unknown } ? never
  : T extends readonly (infer Item)[] ? Opaque<D extends [] ? Settled<Item> : Item, [...D, 0]>
  : T extends Function | symbol | Thenable | Iterable<unknown> | Sealed ? T
  : IsBareError<T> extends true ? T
  : T extends Record<string, unknown> ? Opaque<Exclude<T[keyof T & string], Function>, [...D, 0]>
  : never;
declare function data<T>(value: T): Verdict<T, Opaque<Settled<T>>>;

type Functions<T> = IsOpen<T> extends true ? never : Only<T, Function>;
declare function test<T>(value: T): Verdict<T, Functions<Settled<T>>>;
declare function truthy<T>(value: T): IsOpen<T> extends true ? T : Exclude<Settled<T>, Nothing | false | 0 | ''>;

type NoList<T> = IsOpen<T> extends true ? never : T extends string ? T : T extends Nothing | List ? never : T;
type ListVerdict<T, Bad> = [Bad] extends [never] ? Verdict<T, never> : [Bad] extends [Html] ? Doubt<'live'> : Verdict<T, Bad>;
declare function list<T>(value: T): ListVerdict<T, NoList<Settled<T>>>;

type Each<T, Else> = T extends string ? Else : T extends Iterable<infer I> ? Settled<I> : T extends AsyncIterable<infer I> ? Settled<I> : Else;
type Opened<T> = T extends Nothing | false ? never : T extends Html ? any : T;
type Framed<T> = T extends Nothing | false | Function ? never : T extends Html ? any : Each<T, T>;
declare function itemOf<T>(value: T): IsOpen<Settled<T>> extends true ? any : Each<Settled<T>, never>;
declare function opened<T>(value: T): IsOpen<Settled<T>> extends true ? any : Opened<Settled<T>>;
declare function present<T>(value: T): IsOpen<Settled<T>> extends true ? any : Exclude<Settled<T>, Nothing | false>;
declare function framed<T>(value: T): IsOpen<Settled<T>> extends true ? any : Framed<Settled<T>>;
declare function wrapped<T>(item: T): IsOpen<T> extends true ? any : Exclude<T, Presenter | true>;
type Handed<Block> = Block extends (...args: infer A) => unknown ? (A extends [] ? any : NonNullable<Settled<A[0]>>) : any;
declare function handed<F, I extends number>(method: F, at: I): F extends (...args: infer A) => unknown ? Handed<A[I]> : any;

type Called<T> = IsAny<T> extends true ? T : T extends Nothing ? T : T extends (...args: any) => infer Given ? Given : T;
type Member<T, K, Else> = IsOpen<T> extends true ? any : T extends unknown ? (K extends keyof T ? Called<T[K]> : Else) : never;
declare function called<T>(value: T): Called<T>;
declare function member<T, K extends string>(holder: T, name: K): Member<T, K, undefined>;
declare function walked<T, K extends string>(holder: T, name: K): Member<Exclude<Settled<T>, Nothing>, K, Unbound>;
type Found<T, K, Outer> = T extends Unbound ? T : T extends Primitive ? Outer : Member<T, K, T extends Presenter ? Unbound : Outer>;
declare function found<T, K extends string, Outer>(frame: T, name: K, outer: Outer): IsOpen<T> extends true ? any : Found<T, K, Outer>;
type Names<T> = T extends unknown ? keyof T : never;
declare function has<T, K extends string>(holder: T, name: K):
  Verdict<T, IsOpen<NonNullable<T>> extends true ? never : K extends Names<NonNullable<T>> ? never : NonNullable<T>>;

type Misfit<T, Prop> = IsOpen<T> extends true ? never : T extends Prop ? never : T;
type Fit<T, Prop, IsTested> = IsAny<Prop> extends true ? never
  : [IsTested, [Misfit<T, Prop>] extends [never] ? 'all' : [Extract<T, Prop>] extends [never] ? 'none' : 'some'] extends [true, 'some']
  ? Doubt<'narrowed'>
  : Verdict<T, Misfit<T, Prop>, Prop>;
declare function fits<C, K, IsTested>(): <T>(value: T) => K extends keyof Input<C> ? Fit<T, Input<C>[K], IsTested> : Doubt<'prop'>;
declare function awaited<T>(value: T): Settled<T>;
`;
