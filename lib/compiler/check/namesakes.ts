import { quote, type Fault } from '../../errors/diagnostic';
import { camelCase, pascalCase, type ItemNames } from '../../presenter/names';
import { isSimpleProp } from '../../presenter/props';
import type { Member, Shape } from '../../presenter/reflection/shape';
import type { Step, Value } from '../steps';
import { allSteps, valuesOf } from '../traverse';
import type { BlockPresenter, Wanted } from './block-presenters';

/*
 * A block's presenter is found by the name of its file, and so is a view's. That is how a partial and a loop share
 * one, but it also lets `{{*errors}}` take the presenter of the error page.
 */

/** Tells of the shared name, and how to give the block a presenter of its own. */
export function namesakeHint({ name, shape, namesake }: BlockPresenter, { owner }: Wanted): string | undefined {
  if (!shape || namesake === undefined) return undefined;
  return `${shape.name} is the presenter of the view ${quote(namesake)}, and this block got it because their names collide. To give the block its own, add static nested = { ${name}: ${pascalCase(name)}ItemPresenter } to ${owner?.name ?? 'the presenter'}.`;
}

/** The fault of a block that took a view's presenter, where that cannot have been written for the block's value. */
export function namesakeFault(
  found: BlockPresenter,
  wanted: Wanted,
  block: { readonly kind: Step['kind']; readonly names: ItemNames; readonly body: readonly Step[] },
): Fault | undefined {
  const { shape, name } = found;
  const hint = namesakeHint(found, wanted);
  if (!shape || !hint) return undefined;
  const givesTheList =
    block.kind === 'collection' && name === camelCase(wanted.written) && shape.find(wanted.written, false);
  if (!givesTheList && !ignoresItem(shape, block.names, block.body)) return undefined;
  const problem = givesTheList ? 'was written for the whole list' : 'reads nothing of its value here';
  return {
    code: 'invalid-presenter',
    message: `The body of ${quote(wanted.written)} runs on ${shape.name}, which ${problem}.`,
    hint,
  };
}

function ignoresItem(shape: Shape, names: ItemNames, body: readonly Step[]): boolean {
  const steps = allSteps(body);
  const given = [...names.item, ...names.counter, ...names.total].filter((name) => shape.props.has(name));
  const members = steps.flatMap(valuesOf).map((value) => memberFor(value, shape));
  if (members.length === 0 || steps.some(({ kind }) => kind === 'include' || kind === 'chosen')) return false;
  return members.every((member) => member && (given.length === 0 || readsOnlyOtherProps(member, shape, given)));
}

function memberFor(value: Value, shape: Shape): Member | undefined {
  if (value.kind === 'call') return value.shape === shape && value.hops === 0 ? value.member : undefined;
  const [name] = value.kind === 'lookup' ? value.path : [];
  return name === undefined ? undefined : shape.find(name.replace(/\?$/, ''), name.endsWith('?'));
}

/** Any other use of `this`, and any computed prop, may lead to the item. */
function readsOnlyOtherProps(member: Member, shape: Shape, given: readonly string[]): boolean {
  if (member.kind === 'helper' || ![...shape.props.values()].every(isSimpleProp)) return false;
  if (member.kind === 'delegate') return !given.includes(member.prop);
  const uses = [...(member.source ?? 'this').matchAll(/\b(?:this|super)\b(?:\.props\.([\w$]+))?/g)];
  return uses.every(([, prop]) => prop !== undefined && !given.includes(prop));
}
