import { GenerateError } from '../generate-error.js';
import { limits } from './limits.js';

interface Extent {
  values: number;
  depth: number;
}

const scalar: Extent = { values: 1, depth: 0 };

export const tooDeep = (label: string): GenerateError =>
  new GenerateError(`${label}: nested deeper than the limit of ${limits.nesting} levels, or contains itself`);

/** Refuses deep nesting and runaway aliases, in time linear in the size of the file as written. */
export function checkSize(root: unknown, label: string, mayHaveAliases: boolean): void {
  const measured = new Map<object, Extent>();
  let aliased = 0;

  function measure(value: unknown, level: number): Extent {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return scalar;
    const known = measured.get(value);
    if (level + (known?.depth ?? 1) > limits.nesting) throw tooDeep(label);
    if (known) {
      aliased += known.values;
      if (aliased <= limits.aliasedValues) return known;
      throw new GenerateError(
        `${label}: YAML aliases expand past the limit of ${limits.aliasedValues} values`,
      );
    }
    const extent = { values: 1, depth: 1 };
    for (const child of Object.values(value)) {
      const { values, depth } = measure(child, level + 1);
      extent.values += values;
      extent.depth = Math.max(extent.depth, depth + 1);
    }
    if (mayHaveAliases) measured.set(value, extent);
    return extent;
  }

  measure(root, 0);
}
