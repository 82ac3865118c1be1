import type { Untyped } from '../props';

/*
 * The types of `shows`. `Shown` is the constraint of its arguments, from which an editor completes names and a function
 * gets its parameter. It has to let any key through, for the functions, so `Checked` then refuses a list under a key
 * that is no member.
 */

/** A presenter class, as far as it is told from a function. */
type Class = new (props: Untyped, context?: Untyped) => { readonly props: object };
type Callable = (...args: Untyped[]) => unknown;
type List = readonly unknown[];

type NameIn<Value> = unknown extends Value ? string : Value extends unknown ? keyof Value & string : never;

/** What the method for a member gives. */
type MemberOf<Value, Name> = unknown extends Value
  ? Untyped
  : Value extends unknown
    ? Name extends keyof Value
      ? Called<Value[Name]>
      : undefined
    : never;

type Called<Member> = unknown extends Member ? Member : Member extends (...args: never) => infer Given ? Given : Member;

/** What the presenter of a block gets: each item, or else the value. */
type ItemOf<Value> = unknown extends Value ? Untyped : Each<Exclude<Awaited<Value>, null | undefined | false>>;

type Each<Value> = Value extends string
  ? Value
  : Value extends Iterable<infer Item> | AsyncIterable<infer Item>
    ? Awaited<Item>
    : Value;

type Present<Value> = unknown extends Value ? Untyped : NonNullable<Value>;
type PropOf<Props, Name> = Name extends keyof Props ? Props[Name] : Untyped;

/** One entry of a list. TypeScript prints this name where a member is misspelled. */
type MemberName<Value> = NameIn<Value> | Members<Value>;

type Members<Value> = {
  readonly [Name in NameIn<Value>]?: ListFor<MemberOf<Value, Name>> | Class | ((value: Value) => unknown);
} & { readonly [name: string]: List | Class | ((value: Value) => unknown) };

type ListFor<Value> = ReadonlyArray<MemberName<Present<ItemOf<Value>>>>;

/** A function is typed before the names beside it are known, so without declared props it may read any. */
type Computing<Props> = (props: keyof Props extends never ? Untyped : Props) => unknown;

/** One argument of `shows`. */
export type Shown<Props> =
  | string
  | ({ readonly [Name in keyof Props]?: ListFor<Props[Name]> | Class | Computing<Props> } & {
      readonly [name: string]: List | ListFor<Untyped> | Class | Computing<Props>;
    });

/** The arguments as they should be. */
export type Checked<Props, Listed extends List> = number extends Listed['length']
  ? Listed
  : {
      [Index in keyof Listed]: Listed[Index] extends string
        ? Listed[Index]
        : { [Name in keyof Listed[Index]]: CheckedList<Present<ItemOf<PropOf<Props, Name>>>, Listed[Index][Name]> };
    };

type CheckedList<Value, Listed> = Listed extends List
  ? { [Index in keyof Listed]: CheckedEntry<Value, Listed[Index]> }
  : Listed;

type CheckedEntry<Value, Entry> = Entry extends string
  ? Entry
  : {
      [Name in keyof Entry]: Entry[Name] extends Callable
        ? Entry[Name]
        : Name extends NameIn<Value>
          ? CheckedList<Present<ItemOf<MemberOf<Value, Name>>>, Entry[Name]>
          : `There is no member ${Name & string}`;
    };

/** Each name of a list, with what stands beside it. Without `strictNullChecks`, `undefined` would pass for anything. */
type Pairs<Listed extends List> = PairsOf<Listed[number]>;
type PairsOf<Entry> = Entry extends string
  ? [Entry, false]
  : { [Name in keyof Entry & string]: [Name, Entry[Name]] }[keyof Entry & string];

type Pair = [name: string, beside: unknown];

/**
 * A key that only this name fits. A mapped type makes a property of a plain name, which TypeScript lets no method
 * override. Of this it makes an index signature, which a method may stand beside.
 */
type Only<Name extends string> = string extends Name ? never : `${Name & { length: number }}`;

type PropMethods<Props, Each extends Pair> = {
  [One in Each as Only<One[0]>]: () => One[1] extends (props: never) => infer Given ? Given : PropOf<Props, One[0]>;
};

type MemberMethods<Value, Each extends Pair> = {
  [One in Each as Only<One[0]>]: () => One[1] extends (value: never) => infer Given
    ? Given | (null extends Value ? undefined : undefined extends Value ? undefined : never)
    : MemberOf<Value, One[0]>;
};

type HasBlock<One extends Pair> = One[1] extends List | Class ? One[0] : never;

type BlockClass<Item, Beside> = Beside extends List
  ? (new () => MemberMethods<Item, Pairs<Beside>>) & {
      readonly '~blocks': {
        [One in Pairs<Beside> as HasBlock<One>]: BlockClass<ItemOf<MemberOf<Item, One[0]>>, One[1]>;
      };
    }
  : Beside;

/** The methods that these arguments make. Where they are not known one by one, as after an error, any may be there. */
export type MethodsFor<Props, Listed extends List> = number extends Listed['length']
  ? Record<string, Untyped>
  : PropMethods<Props, Pairs<Listed>>;

/** The props that these arguments declare. */
export type PropsFor<Props, Listed extends List> = number extends Listed['length']
  ? Record<string, Untyped>
  : { [One in Pairs<Listed> as One[1] extends Callable ? never : Exclude<One[0], keyof Props>]: Untyped };

/** The class of each block, by the name of its method. */
export type BlocksFor<Props, Listed extends List> = {
  [One in Pairs<Listed> as HasBlock<One>]: BlockClass<ItemOf<PropOf<Props, One[0]>>, One[1]>;
};
