import { quote } from '../errors/diagnostic';
import { closest, listOf } from '../errors/suggest';
import { snakeCase } from '../presenter/names';
import type { PresenterClass } from '../presenter/presenter';
import type { FoundPresenter, Presenters } from './presenters';

/** Presenters by the names of their views, for apps that are bundled into one file. */
export class PresenterMap implements Presenters {
  readonly #bySnakeName: ReadonlyMap<string, PresenterClass>;

  constructor(private readonly classes: ReadonlyMap<string, PresenterClass>) {
    this.#bySnakeName = new Map([...classes].map(([name, Class]) => [snakeCase(name), Class]));
  }

  find(names: readonly string[]): FoundPresenter | undefined {
    const Class = names.map((name) => this.classes.get(name) ?? this.#bySnakeName.get(snakeCase(name))).find(Boolean);
    return Class && { Class };
  }

  hintFor(names: readonly string[]): string {
    const near = closest(names[0], this.classes.keys());
    return `The \`presenters\` map has no ${listOf(names)}. Add it there.${near ? ` It has ${quote(near)}.` : ''}`;
  }

  entries(): Array<{ name: string; load(): FoundPresenter }> {
    return [...this.classes].map(([name, Class]) => ({ name, load: () => ({ Class }) }));
  }

  namesOf(Class: PresenterClass): string[] {
    return [...this.classes].filter(([, one]) => one === Class).map(([name]) => name);
  }
}
