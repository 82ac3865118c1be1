import type { Library } from '../compiler/steps';
import { View } from '../compiler/view';
import { CurlyError } from '../errors/curly-error';
import { Source } from '../errors/source';
import type { PresenterClass } from '../presenter/presenter';
import { formatOf } from './view-names';

export function hasTemplate(Class: PresenterClass): boolean {
  return (Class as { template?: unknown }).template !== undefined;
}

export function templateOf(Class: PresenterClass): string {
  const { template } = Class as { template?: unknown };
  if (typeof template === 'string') return template;
  throw new CurlyError('invalid-presenter', `${Class.name} has no template of its own.`, {
    hint: "Give it one: static template = '<b>{{name}}</b>'.",
  });
}

/** The view of a presenter with a `static template`. Without a name, it is known by its class alone. */
export function inlineView(Class: PresenterClass, library: Library, name?: string): View {
  const source = new Source(`${library.fileOf(Class) ?? Class.name} (static template)`, templateOf(Class));
  const format = formatOf(name ?? '');
  return new View(
    { name: name ?? Class.name, source, format, presenter: Class, isFindable: name !== undefined },
    library,
  );
}
