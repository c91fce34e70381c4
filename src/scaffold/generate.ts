import { buildSdk, documentPlanner, samplePlanner, type Built, type Earlier } from './build-sdk.js';
import type { Config } from './config/config.js';
import { sdkFiles } from './emit/sdk-files.js';
import { GenerateError } from './generate-error.js';
import type { DocumentNode } from './input/document-node.js';
import { readApi } from './openapi/read-api.js';
import type { SampleOptions } from './sample/plan-sample.js';
import type { Surface } from './surface/surface.js';

/** Where an operation of the document can be called. */
export interface Placement {
  readonly method: string;
  readonly path: string;
  readonly class: string;
  readonly member: string;
  readonly static: boolean;
  /** The method that reads its stream, where it has one. */
  readonly streamMember?: string;
}

export interface Sdk {
  readonly files: ReadonlyMap<string, string>;
  readonly surface: Surface;
  readonly operations: readonly Placement[];
  readonly classCount: number;
}

/** In the document's order. An operation that is both `find` and `reload` is listed as the first. */
function placementsOf({ api, plans }: Built): Placement[] {
  const endpoints = plans.flatMap((plan) => plan.endpoints.map((endpoint) => ({ plan, endpoint })));
  const byOperation = new Map(endpoints.toReversed().map((one) => [one.endpoint.operation, one]));
  const streams = new Map(
    endpoints.flatMap(({ endpoint }) =>
      endpoint.result === 'stream' ? [[endpoint.operation, endpoint.name]] : [],
    ),
  );
  return api.operations.map((operation) => {
    const { method, path } = operation;
    const [found, streamMember] = [byOperation.get(operation), streams.get(operation)];
    if (!found) throw new Error(`${method} ${path} was left out of every class`);
    const { name: member, isStatic } = found.endpoint;
    return {
      method,
      path,
      class: found.plan.name,
      member,
      static: isStatic,
      ...(streamMember && { streamMember }),
    };
  });
}

/** Runs work on a document. The limit on nesting can't see a chain of thousands of `$ref`s, so that is caught here. */
export function withinStack<Result>(root: DocumentNode, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw new GenerateError(`${root.file.label}: its schemas are defined by each other too many levels deep`);
  }
}

export interface GenerateOptions {
  readonly config: Config;
  /** Given where the input is a sample response. */
  readonly sample?: SampleOptions | undefined;
  /** The names in the output folder. */
  readonly earlier?: Earlier | undefined;
}

/** Works out an SDK, and writes nothing. */
export function generate(root: DocumentNode, { config, sample, earlier }: GenerateOptions): Sdk {
  return withinStack(root, () => {
    const planner = sample
      ? samplePlanner(root, sample)
      : documentPlanner(readApi(root, config.only ?? [], config.tuples), config);
    const built = buildSdk(planner, config, earlier);
    const files = sdkFiles(built.api, built.types, config);
    return { files, surface: built.surface, operations: placementsOf(built), classCount: built.plans.length };
  });
}
