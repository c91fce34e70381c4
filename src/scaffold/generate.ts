import { sdkFiles } from './emit/sdk-files.js';
import { GenerateError, type Warn } from './generate-error.js';
import { loadDocument } from './input/load-document.js';
import { sourceNamed } from './input/source.js';
import { TypeNames } from './names/type-names.js';
import type { Api } from './openapi/api.js';
import { readApi } from './openapi/read-api.js';
import type { ClassPlan } from './plan/class-plan.js';
import { planClasses } from './plan/plan-classes.js';
import { planSample, type SampleOptions } from './sample/plan-sample.js';
import { typeClasses } from './types/sdk-types.js';

export interface GenerateOptions {
  /** A file, a URL, or `-` for standard input. */
  readonly input: string;
  readonly only: readonly string[];
  readonly remoteRefs: boolean;
  /** Given where the input is a sample response. */
  readonly sample: SampleOptions | undefined;
}

/** Where an operation of the document can be called. */
export interface Placement {
  readonly method: string;
  readonly path: string;
  readonly class: string;
  readonly member: string;
  readonly static: boolean;
}

export interface Sdk {
  readonly files: ReadonlyMap<string, string>;
  readonly operations: readonly Placement[];
  readonly classCount: number;
  readonly warnings: readonly string[];
}

/** In the document's order. An operation that is both `find` and `reload` is listed as the first. */
function placementsOf(api: Api, plans: readonly ClassPlan[]): Placement[] {
  const endpoints = plans.flatMap((plan) => plan.endpoints.map((endpoint) => ({ plan, endpoint })));
  const byOperation = new Map(endpoints.toReversed().map((one) => [one.endpoint.operation, one]));
  return api.operations.map((operation) => {
    const { method, path } = operation;
    const found = byOperation.get(operation);
    if (!found) throw new Error(`${method} ${path} was left out of every class`);
    return {
      method,
      path,
      class: found.plan.name,
      member: found.endpoint.name,
      static: found.endpoint.isStatic,
    };
  });
}

async function sdkFrom(options: GenerateOptions, progress: (step: string) => void): Promise<Sdk> {
  const { input, only, remoteRefs, sample } = options;
  const warnings = new Set<string>();
  const warn: Warn = (message) => void warnings.add(message);
  const source = sourceNamed(input);
  progress(`Reading ${source.label}`);
  const root = await loadDocument(source, { warn, remoteRefs, isSample: sample !== undefined });

  progress('Planning classes');
  const planned = sample && planSample(root, sample);
  const api = planned?.api ?? readApi(root, only);
  const names = planned?.names ?? new TypeNames(api.schemaNames);
  const plans = planned ? [planned.plan] : planClasses(api, names);

  progress('Generating code');
  const files = sdkFiles(api, typeClasses(plans, names));
  return { files, operations: placementsOf(api, plans), classCount: plans.length, warnings: [...warnings] };
}

/** Works out an SDK, and writes nothing. */
export async function generate(options: GenerateOptions, progress: (step: string) => void): Promise<Sdk> {
  try {
    return await sdkFrom(options, progress);
  } catch (error) {
    // The limit on nesting can't see a chain of thousands of `$ref`s.
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw new GenerateError(
      `${sourceNamed(options.input).label}: its schemas are defined by each other too many levels deep`,
    );
  }
}
