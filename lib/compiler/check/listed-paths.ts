import { quote, type Fault } from '../../errors/diagnostic';
import type { PresenterClass } from '../../presenter/presenter';
import { unknownReference } from '../../presenter/reflection/reference-faults';
import type { Member, Shape } from '../../presenter/reflection/shape';
import { pathOfList } from '../../presenter/shows/listing';

/** The member that a name in Mustache ends at, with its presenter. */
export interface Reached {
  readonly shape: Shape;
  readonly member: Member;
}

/**
 * Follows a name through the lists of `shows`, from the first of these presenters that has its head. At run time a dot
 * reads the value itself, which would pass the list by, so it may name only what the list hands on unchanged.
 */
export function followLists(
  shapes: ReadonlyArray<Shape | undefined>,
  [head = '', ...rest]: readonly string[],
  shapeOf: (Class: PresenterClass) => Shape,
): Reached | Fault | undefined {
  const findIn = (shape: Shape | undefined): Member | undefined =>
    shape?.find(head.replace(/\?$/, ''), head.endsWith('?'));
  let shape = shapes.find(findIn);
  let member = findIn(shape);
  for (const name of rest.filter((one) => !/^\d+$/.test(one))) {
    const Class = member && shape?.statics.blocks.get(member.name)?.Class;
    if (!Class || !pathOfList(Class)) return undefined;
    const holder = member!.name;
    shape = shapeOf(Class);
    member = shape.members.get(name);
    if (member?.prop !== undefined || (!member && name === 'length')) continue;
    if (!shape.find(name.replace(/\?$/, ''), name.endsWith('?'))) return unknownReference(shape, name, false);
    return {
      code: 'unknown-reference',
      message: `A dot reads the value of ${quote(holder)} itself, and only its presenter has ${quote(name)}.`,
      hint: `Open a section: {{#${holder}}}{{${name}}}{{/${holder}}}.`,
    };
  }
  return shape && member && { shape, member };
}
