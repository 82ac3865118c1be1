import { CurlyError } from '../../errors/curly-error';
import { quote, type Fault, type Report } from '../../errors/diagnostic';
import type { Span } from '../../errors/source';
import { camelCase, isSingularOf, pascalCase, singularOf, snakeCase } from '../../presenter/names';
import type { PresenterClass } from '../../presenter/presenter';
import { notExposed } from '../../presenter/reflection/reference-faults';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { listingOf } from '../../presenter/shows/listing';
import type { LinkedView } from '../steps';

/** What a block asks for. */
export interface Wanted {
  /** The name as the tag spells it. */
  readonly written: string;
  readonly isList: boolean;
  /** The presenter whose method gives the value. */
  readonly owner: Shape | undefined;
  /** That method, where it is known. */
  readonly member: Member | undefined;
  /** What the body calls first, for hints. */
  readonly firstCall?: string;
  /** Without a call in it, a body gets no presenter from a file. */
  readonly callsMethods: boolean;
  /** Whether a presenter could serve the body. */
  fits(shape: Shape): boolean;
  readonly span: Span;
}

export interface BlockPresenter {
  /** What the value is called. */
  readonly name: string;
  readonly shape?: Shape;
  /** Without a shape: what to say if one is needed. Nothing if a fault has been reported, or none was sought. */
  readonly absence?: Fault;
  /** The view that has the same presenter, if that was found by the name of its file. */
  readonly namesake?: string;
}

/** Finds the presenters of a view's blocks. */
export class BlockPresenters {
  constructor(
    private readonly view: LinkedView,
    private readonly report: Report,
  ) {}

  /**
   * The usual singular comes first, in `nested` and then in files. After it comes another key of `nested`.
   * What `shows` gave the method takes the place of the files, and of the `nested` of the classes that it was called on.
   */
  find(wanted: Wanted): BlockPresenter {
    const { written, isList, owner, member, span } = wanted;
    const name = isList ? singularOf(written) : camelCase(written);
    const shown = member && owner?.statics.blocks.get(member.name);
    const nested = (shown ?? owner?.statics)?.nested;
    const Class = nested?.get(name) ?? nested?.get(snakeCase(name));
    if (Class) return { name, shape: this.shapeOf(Class, span) };
    const key = isList ? otherKey([...(nested?.keys() ?? [])], written) : undefined;
    if (shown && key === undefined) return { name, shape: this.shapeOf(shown.Class, span) };
    const inFile = wanted.callsMethods && !shown ? this.#inFile(name, wanted) : { name };
    if (key === undefined) return inFile;
    const Other = nested!.get(key)!;
    if (inFile.shape && inFile.shape.Class !== Other && wanted.fits(inFile.shape)) {
      this.report.warn(
        span,
        'invalid-presenter',
        `This block runs on ${inFile.shape.name}, whose file is named for ${quote(name)}, and not on ${owner!.name}.nested.${key}.`,
        `Rename ${key} to ${name} in the static nested, which then comes before any file.`,
      );
      return inFile;
    }
    const isOwnName = camelCase(key) === camelCase(written);
    const shape = this.shapeOf(Other, span);
    // The key may be there for a context of the same name, whose presenter takes the whole list.
    if (!wanted.callsMethods && isOwnName && !(shape && wanted.fits(shape))) return { name };
    return { name: isOwnName ? name : camelCase(key), shape };
  }

  shapeOf(Class: PresenterClass, span: Span): Shape | undefined {
    const { library } = this.view;
    try {
      const shape = library.shapeOf(Class);
      if (!library.settings.untrusted || shape.statics.exposes) return shape;
      this.report.addFault(span, notExposed(shape));
    } catch (error) {
      if (!(error instanceof CurlyError)) throw error;
      this.report.addFault(span, error.fault);
    }
    return undefined;
  }

  #inFile(name: string, wanted: Wanted): BlockPresenter {
    const { span } = wanted;
    const found = this.view.library.findBlockPresenter(name, this.view);
    if ('Class' in found) return { name, shape: this.shapeOf(found.Class, span), namesake: found.view };
    if (found.fault.code !== 'missing-presenter') {
      this.report.addFault(span, found.fault);
      return { name };
    }
    const add = howToAdd(name, wanted);
    return { name, absence: { ...found.fault, hint: [add, found.fault.hint].filter(Boolean).join('\n') } };
  }
}

function howToAdd(name: string, { owner, member, firstCall = 'name' }: Wanted): string {
  const nested = `static nested = { ${name}: ${pascalCase(name)}Presenter }`;
  const listing = member && listingOf(member.owner);
  if (listing && !listing.members.get(member.name)?.compute)
    return `In shows(), write { ${member.name}: ['${camelCase(firstCall)}'] } in place of '${member.name}'.`;
  return listing?.path.length
    ? `In shows(), give ${quote(listing.path.join('.'))} a presenter class in place of its list, with ${nested}.`
    : `Add ${nested} to ${owner?.name ?? 'the presenter'}.`;
}

function otherKey(keys: readonly string[], collection: string): string | undefined {
  return (
    keys.find((key) => isSingularOf(key, collection)) ?? keys.find((key) => camelCase(key) === camelCase(collection))
  );
}
