import { CurlyError } from '../../errors/curly-error';
import { kindOf, quote } from '../../errors/diagnostic';
import { Presenter, isPresenterClass, propsOf, type PresenterClass } from '../presenter';
import { listingOf } from '../shows/listing';

/** A presenter's statics, checked, and merged with those of its bases. */
export interface Statics {
  readonly nested: ReadonlyMap<string, PresenterClass>;
  /** The presenters of blocks that `shows` gave, by the names of their methods. */
  readonly blocks: ReadonlyMap<string, ShownBlock>;
  readonly exposes: readonly string[] | undefined;
  readonly template: string | undefined;
  readonly dependsOn: readonly string[];
}

export interface ShownBlock {
  readonly Class: PresenterClass;
  /** The `nested` of the subclasses of the class that listed it, which comes first. */
  readonly nested: ReadonlyMap<string, PresenterClass>;
}

/** The class and its bases, from the most derived up to, but without, `Presenter`. */
export function lineageOf(Class: PresenterClass): PresenterClass[] {
  const lineage: PresenterClass[] = [];
  for (let one: unknown = Class; one !== Presenter && isPresenterClass(one); one = Object.getPrototypeOf(one))
    lineage.push(one);
  return lineage;
}

export function readStatics(Class: PresenterClass): Statics {
  const lineage = lineageOf(Class).reverse();
  const ownNested = lineage.map((one) => ownEntries(one, 'nested', '{ comment: CommentPresenter }'));
  const nestedFrom = (index: number): Map<string, PresenterClass> =>
    new Map(ownNested.slice(index).flat() as Array<[string, PresenterClass]>);
  const nested = nestedFrom(0);
  for (const [name, value] of nested) {
    if (isPresenterClass(value)) continue;
    const hint =
      'Give a subclass of Presenter. If two files import each other, write static get nested() { return { … }; }.';
    throw new CurlyError('invalid-presenter', `${Class.name}.nested has ${kindOf(value)} for ${quote(name)}.`, {
      hint,
    });
  }
  const hook = ['setup', 'layout', 'cacheKey', 'cacheDuration', 'cacheOptions'].find(
    (name) => name in Class && !(name in Class.prototype),
  );
  if (hook) {
    throw new CurlyError('invalid-presenter', `${Class.name}.${hook} is static, so it would never be used.`, {
      hint: `Make it a method: ${hook}() { … }.`,
    });
  }
  const { exposes, template } = Class as { exposes?: unknown; template?: unknown };
  if (template !== undefined && typeof template !== 'string')
    throw wrongStatic(Class, 'template', template, "'<b>{{name}}</b>'");
  return {
    nested,
    blocks: new Map(
      lineage.flatMap((one, index) =>
        [...(listingOf(one)?.members ?? [])].flatMap(([name, { block }]): Array<[string, ShownBlock]> =>
          block ? [[name, { Class: block, nested: nestedFrom(index) }]] : [],
        ),
      ),
    ),
    exposes: exposes === undefined ? undefined : names(Class, 'exposes', exposes),
    template,
    dependsOn: lineage.flatMap((one) => ownNames(one, 'dependsOn')),
  };
}

export function ownNames(Class: PresenterClass, key: string): readonly string[] {
  return names(Class, key, own(Class, key) ?? []);
}

/** The pairs of a prop and one of its members that the class itself delegates. */
export function ownDelegates(Class: PresenterClass, Derived: PresenterClass): Array<[prop: string, member: string]> {
  return ownEntries(Class, 'delegates', "{ post: ['title'] }").flatMap(([prop, members]) => {
    if (!propsOf(Derived).has(prop)) {
      throw new CurlyError(
        'invalid-presenter',
        `${Derived.name} delegates to ${quote(prop)}, which is not one of its props.`,
        {
          hint: `Declare it: Presenter.presents('${prop}').`,
        },
      );
    }
    return names(Class, `delegates.${prop}`, members).map((member): [string, string] => [prop, member]);
  });
}

function own(Class: PresenterClass, key: string): unknown {
  return Object.hasOwn(Class, key) ? Reflect.get(Class, key) : undefined;
}

function ownEntries(Class: PresenterClass, key: string, example: string): Array<[string, unknown]> {
  const value = own(Class, key) ?? {};
  if (typeof value !== 'object' || Array.isArray(value)) throw wrongStatic(Class, key, value, example);
  return Object.entries(value);
}

function names(Class: PresenterClass, key: string, value: unknown): readonly string[] {
  if (Array.isArray(value) && value.every((name) => typeof name === 'string')) return value;
  throw wrongStatic(Class, key, value, "['name']");
}

function wrongStatic(Class: PresenterClass, key: string, value: unknown, example: string): CurlyError {
  return new CurlyError('invalid-presenter', `${Class.name}.${key} is ${kindOf(value)}.`, {
    hint: `It should look like ${example}.`,
  });
}
