import type { Config } from './config/config.js';
import { suggestion } from './config/nearest.js';
import { authOptionsOf } from './emit/create-api.js';
import type { DocumentNode } from './input/document-node.js';
import { TypeNames } from './names/type-names.js';
import type { Api } from './openapi/api.js';
import { choicesFor } from './plan/choices.js';
import type { ClassPlan } from './plan/class-plan.js';
import { planClasses } from './plan/plan-classes.js';
import { planSample, type SampleOptions } from './sample/plan-sample.js';
import { describeSdk } from './surface/describe-sdk.js';
import { forgetOverruled } from './surface/forget.js';
import { reconcile } from './surface/reconcile.js';
import { emptySurface, methodNamed, type Surface } from './surface/surface.js';
import { typeClasses, type Exceptions, type SdkTypes } from './types/sdk-types.js';
import type { OtherKeys } from './types/shape-usage.js';

export interface Planned {
  readonly api: Api;
  readonly names: TypeNames;
  readonly plans: readonly ClassPlan[];
}

export interface Built extends Planned {
  readonly types: SdkTypes;
  readonly surface: Surface;
}

/** Plans the classes, giving things the names that they have in `remembered`. */
export type Planner = (remembered: Surface) => Planned;

export function documentPlanner(api: Api, config: Config): Planner {
  return (remembered) => {
    const names = new TypeNames(api.schemaNames, remembered);
    return { api, names, plans: planClasses(api, names, choicesFor(api, config, remembered)).classes };
  };
}

export function samplePlanner(root: DocumentNode, sample: SampleOptions): Planner {
  return (remembered) => {
    const { api, names, plan } = planSample(root, sample, remembered);
    return { api, names, plans: [plan] };
  };
}

function buildOnce(plan: Planner, remembered: Surface, exceptions: Exceptions): Built {
  const planned = plan(remembered);
  const types = typeClasses(planned.plans, planned.names, exceptions);
  const authOptions = authOptionsOf(planned.api).map(({ option }) => option);
  const surface = describeSdk(types, planned.names, authOptions, remembered.config);
  const marked = surface.types.map((type) =>
    exceptions.keptApart.has(type.from) ? { ...type, apart: true as const } : type,
  );
  return { ...planned, types, surface: { ...surface, types: marked } };
}

/** The objects that were classes, and would be left as JSON now that their schemas allow other keys. */
function newlyOpen({ types, surface }: Built, remembered: Surface): OtherKeys[] {
  const classes = new Set(surface.types.filter(({ kind }) => kind === 'class').map(({ name }) => name));
  const lost = remembered.types.filter(({ kind, name }) => kind === 'class' && !classes.has(name));
  const signs = new Set(lost.flatMap(({ name, from }) => [name, from]));
  const origins = new Map(surface.types.map(({ name, from }) => [name, from]));
  return types.declarations.flatMap((one) => {
    const isLost = () => [one.name, origins.get(one.name) ?? one.name].some((sign) => signs.has(sign));
    return one.kind === 'interface' && one.otherKeys && isLost() ? one.otherKeys : [];
  });
}

/** The places whose own types are gone, as they now use one that has another remembered name. */
function newlyShared({ types, surface }: Built, remembered: Surface): string[] {
  const [before, now] = [remembered, surface].map((one) => new Set(one.types.map(({ name }) => name)));
  const shared = new Set(
    surface.types.flatMap(({ name }) => (before?.has(name) ? [...types.placesOf(name)] : [])),
  );
  const lost = remembered.types.filter(
    ({ name, kind }) => !now?.has(name) && (kind === 'class' || kind === 'interface'),
  );
  return lost.map(({ from }) => from).filter((from) => shared.has(from));
}

const noExceptions = (): Exceptions => ({ keptAsClasses: new Set(), keptApart: new Set() });

/** Each run settles one more level of nested types. Only a document that has changed needs a second. */
const mostRuns = 20;

function buildRemembering(plan: Planner, earlier: Surface): Built {
  const exceptions = noExceptions();
  const { keptAsClasses, keptApart } = exceptions;
  for (const { from, apart } of earlier.types) if (apart) keptApart.add(from);
  let remembered = earlier;
  for (let run = 1; ; run++) {
    const built = buildOnce(plan, remembered, exceptions);
    const count = keptAsClasses.size + keptApart.size;
    for (const one of newlyOpen(built, remembered)) keptAsClasses.add(one);
    for (const one of newlyShared(built, remembered)) keptApart.add(one);
    const next =
      keptAsClasses.size + keptApart.size > count
        ? remembered
        : reconcile(remembered, built.surface, built.types.placesOf);
    if (!next || run === mostRuns) return built;
    remembered = next;
  }
}

/** Whether every name that was recovered from code still means the same. */
function keepsAll(recovered: Surface, { types }: Surface): boolean {
  const byName = new Map(types.map((type) => [type.name, type]));
  return recovered.types.every(({ name, kind, fields = [], methods = [] }) => {
    const type = byName.get(name);
    return (
      type?.kind === kind &&
      fields.every((field) =>
        type.fields?.some((one) => one.name === field.name && one.from === field.from),
      ) &&
      methods.every(
        (method) =>
          method.returns === /^\w+/.exec(methodNamed(type, method.name, method.static)?.returns ?? '')?.[0],
      )
    );
  });
}

function checkTypeEntries(config: Config, { api, surface }: Built): void {
  const known = new Set([...api.schemaNames, ...surface.schemas.map(({ schema }) => schema)]);
  const stray = Object.keys(config.types ?? {}).find((schema) => !known.has(schema));
  if (stray !== undefined)
    throw config.mistake(['types', stray], `matches no schema; ${suggestion(stray, known)}`);
}

export interface Earlier {
  readonly surface: Surface;
  /** The names were read from generated code, which doesn't show all that a manifest does. */
  readonly isRecovered: boolean;
}

/** Names and types everything. What the run before named keeps its name, unless the config now says otherwise. */
export function buildSdk(plan: Planner, config: Config, earlier: Earlier | undefined): Built {
  const fresh = forgetOverruled(emptySurface, config);
  const plain = !earlier || earlier.isRecovered ? buildOnce(plan, fresh, noExceptions()) : undefined;
  const isEnough = plain && (!earlier || keepsAll(earlier.surface, plain.surface));
  const built = isEnough
    ? plain
    : buildRemembering(plan, forgetOverruled(earlier?.surface ?? emptySurface, config));
  checkTypeEntries(config, built);
  return built;
}
