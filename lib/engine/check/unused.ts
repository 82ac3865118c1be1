import { allSteps, valuesOf } from '../../compiler/traverse';
import { quote, type Diagnostic } from '../../errors/diagnostic';
import { methodNamesFor } from '../../presenter/names';
import type { PresenterClass } from '../../presenter/presenter';
import type { Member } from '../../presenter/reflection/shape';
import { lineageOf } from '../../presenter/reflection/statics';
import { listingOf } from '../../presenter/shows/listing';
import { diagnosePresenter, escapePattern } from './presenter-place';
import type { Survey } from './survey';

/** Warns of presenters that no view or block uses, and that no presenter in use extends or mentions. */
export function unusedPresenters({ views, presenters }: Survey): Diagnostic[] {
  const shapes = new Set(views.flatMap(({ analysis }) => analysis.shapes));
  const direct = [
    ...views.flatMap(({ presenter }) => presenter ?? []),
    ...[...shapes].flatMap((shape) => [shape.Class, ...shape.statics.nested.values(), ...blocksShownBy(shape.Class)]),
  ];
  const used = new Set<PresenterClass>([
    ...direct.flatMap(lineageOf),
    ...[...presenters.keys()].flatMap((Class) => lineageOf(Class).slice(1)),
  ]);
  // In Mustache, a method may return a presenter that it makes itself.
  const isMade = ({ name }: PresenterClass): boolean =>
    [...shapes].some(({ code }) => /\bnew\b/.test(code) && code.includes(name));
  return [...presenters]
    .filter(([Class]) => !used.has(Class) && !isMade(Class))
    .map(([Class, name]) => {
      const hint = `Create the view ${quote(name)}, or remove the presenter.`;
      return asWarning(
        diagnosePresenter(Class, listingOf(Class) ? /\bshows\b/ : /\bclass\b/, {
          code: 'unused-presenter',
          message: `${Class.name} has no template.`,
          hint,
        }),
      );
    });
}

function blocksShownBy(Class: PresenterClass): PresenterClass[] {
  const listed = lineageOf(Class).flatMap((one) => [...(listingOf(one)?.members.values() ?? [])]);
  return listed.flatMap(({ block }) => (block ? [block, ...blocksShownBy(block)] : []));
}

/** Warns of `cacheOptions` that no presenter with a key has. A base class may give them for some of its subclasses. */
export function unusedCacheOptions({ views }: Survey): Diagnostic[] {
  const shapes = views.flatMap(({ analysis }) => analysis.shapes);
  const ownersIn = (Class: PresenterClass): PresenterClass[] =>
    lineageOf(Class).filter((one) => Object.hasOwn(one.prototype as object, 'cacheOptions'));
  const used = new Set(shapes.flatMap(({ isCacheable, Class }) => (isCacheable ? ownersIn(Class) : [])));
  return [...new Set(shapes.flatMap(({ Class }) => ownersIn(Class)))]
    .filter((Class) => !used.has(Class))
    .map((Class) =>
      asWarning(
        diagnosePresenter(Class, /\bcacheOptions\b/, {
          code: 'unused-cache-options',
          message: `${Class.name} has cacheOptions and no cacheKey, so it is not cached and its tags count for nothing.`,
          hint: 'Give it a cacheKey(), or move the options to the presenter that is cached.',
        }),
      ),
    );
}

/** Warns of public methods that no template refers to. A name that Mustache looks up at run time counts for all. */
export function unusedMethods({ views }: Survey): Diagnostic[] {
  const values = views.flatMap(({ analysis }) => allSteps(analysis.steps).flatMap(valuesOf));
  const written = values.flatMap((value) => ('path' in value ? value.path : []));
  const lookedUp = new Set(written.flatMap((name) => methodNamesFor(name.replace(/\?$/, ''), name.endsWith('?'))));
  const unused = new Map<PresenterClass, Map<string, Member>>();
  for (const shape of new Set(views.flatMap(({ analysis }) => analysis.shapes))) {
    for (const member of shape.members.values()) {
      if (!lookedUp.has(member.name))
        unused.set(member.owner, (unused.get(member.owner) ?? new Map<string, Member>()).set(member.name, member));
    }
  }
  for (const value of values) if (value.kind === 'call') unused.get(value.member.owner)?.delete(value.member.name);
  return [...unused.values()].flatMap((members) => [...members.values()].map(unusedMethod));
}

function unusedMethod({ owner, name, kind }: Member): Diagnostic {
  const path = listingOf(owner)?.path;
  if (path) return unusedListed(owner, name, path);
  const isListed = kind === 'delegate' || kind === 'helper';
  const pattern = new RegExp(
    isListed ? `(?<=['"])${escapePattern(name)}(?=['"])` : `(?<![\\w$.])${escapePattern(name)}(?=\\s*[(<])`,
  );
  const hint = isListed ? 'Take it off the list.' : 'Remove it, or make it private.';
  return asWarning(
    diagnosePresenter(owner, pattern, {
      code: 'unused-method',
      message: `No template uses ${owner.name}.${name}.`,
      hint,
    }),
  );
}

function unusedListed(owner: PresenterClass, name: string, path: readonly string[]): Diagnostic {
  // The name stands in quotes or as a key, after the call and after the keys that lead to its list.
  const before = ['\\bshows\\b', ...path.map((key) => `${escapePattern(key)}['"]?\\s*:\\s*\\[`)].join('[^]*');
  const word = escapePattern(name);
  const pattern = new RegExp(`(?<![\\w$.])(?=${word}(?:['"]|\\s*[:(]))(?<=${before}[^]*)${word}`);
  const message = `No template uses ${quote([...path, name].join('.'))}, which shows() lists.`;
  return asWarning(
    diagnosePresenter(owner, pattern, { code: 'unused-method', message, hint: 'Take it off the list.' }),
  );
}

function asWarning(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, severity: 'warning' };
}
