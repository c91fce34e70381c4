import type { Shape } from '../openapi/shape.js';

const numbers = new WeakMap<Shape, number>();
let count = 0;

function numberOf(shape: Shape): number {
  if (!numbers.has(shape)) numbers.set(shape, ++count);
  return numbers.get(shape) ?? 0;
}

/** A map key for these very shapes, in any order. */
export const identityOf = (shapes: readonly Shape[]): string => shapes.map(numberOf).sort().join();
