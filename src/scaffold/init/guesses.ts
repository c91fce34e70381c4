import type { Config, EntryPath, NamingEntries, OperationEntry, ResourceEntry } from '../config/config.js';
import { GenerateError } from '../generate-error.js';
import { TypeNames } from '../names/type-names.js';
import type { Api, Operation } from '../openapi/api.js';
import { isAtResource, operationKey } from '../openapi/route.js';
import { argumentsOf } from '../plan/arguments.js';
import { choicesFor } from '../plan/choices.js';
import { planClasses, type Plans } from '../plan/plan-classes.js';
import { emptySurface } from '../surface/surface.js';

class WrongGuess extends GenerateError {
  constructor(
    readonly entry: EntryPath,
    problem: string,
  ) {
    super(problem);
  }
}

function sorted<Entry>(table: ReadonlyMap<string, Entry>, order: readonly string[]): Record<string, Entry> {
  const places = new Map(order.map((key, index) => [key, index]));
  return Object.fromEntries([...table].sort(([a], [b]) => (places.get(a) ?? 0) - (places.get(b) ?? 0)));
}

/** The entries that have been guessed so far. */
export class Guesses {
  readonly types = new Map<string, string>();
  readonly #resources = new Map<string, ResourceEntry>();
  readonly #operations = new Map<string, OperationEntry>();

  constructor(readonly api: Api) {}

  forResource(path: string, entry: ResourceEntry): void {
    const key = [...this.#resources.keys()].find((one) => isAtResource(one, path)) ?? path;
    this.#resources.set(key, { ...this.#resources.get(key), ...entry });
  }

  forOperation(operation: Operation, entry: OperationEntry): void {
    const key = operationKey(operation);
    this.#operations.set(key, { ...this.#operations.get(key), ...entry });
  }

  /** In the document's order. */
  get entries(): NamingEntries {
    const { schemaNames, operations } = this.api;
    return {
      types: sorted(this.types, schemaNames),
      resources: sorted(
        this.#resources,
        operations.map(({ path }) => path),
      ),
      operations: sorted(this.#operations, operations.map(operationKey)),
    };
  }

  /** The classes that the guesses give. One that the generator would refuse, such as a name that is taken, is dropped. */
  plan(): Plans {
    for (;;) {
      const config: Config = { ...this.entries, mistake: (entry, problem) => new WrongGuess(entry, problem) };
      const remembered = { ...emptySurface, config };
      try {
        const plans = planClasses(
          this.api,
          new TypeNames(this.api.schemaNames, remembered),
          choicesFor(this.api, config, remembered),
        );
        for (const plan of plans.classes)
          for (const endpoint of plan.endpoints) if (endpoint.wrap) argumentsOf(endpoint, plan);
        return plans;
      } catch (error) {
        if (!(error instanceof WrongGuess && this.#drop(error.entry))) throw error;
      }
    }
  }

  #drop([table, key]: EntryPath): boolean {
    return (
      table === 'types' ? this.types : table === 'resources' ? this.#resources : this.#operations
    ).delete(String(key));
  }
}
