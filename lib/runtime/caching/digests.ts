import { digest } from '../../cache/key';
import type { Shape } from '../../presenter/reflection/shape';

const shapeDigests = new WeakMap<Shape, string>();

export function digestOfShape(shape: Shape): string {
  if (!shapeDigests.has(shape)) shapeDigests.set(shape, digest(shape.fingerprint));
  return shapeDigests.get(shape)!;
}
