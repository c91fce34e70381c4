import { reservedStatics } from '../../common/reserved-names.js';
import { NamePool } from '../names/name-pool.js';
import { typeName, type TypeNames } from '../names/type-names.js';
import { plain } from '../names/words.js';
import type { Api } from '../openapi/api.js';
import type { Call } from './call.js';
import { isVersion } from './class-names.js';
import { earlierMethods, type Host } from './resource.js';

function tagOf({ operation, segments }: Call): string {
  return (
    operation.tags[0] ??
    segments.find((segment) => !segment.includes('{}') && !isVersion(segment)) ??
    'default'
  );
}

/** The classes that have only static methods: one for each tag, and those that the config names. */
export class Groups {
  readonly #byName = new Map<string, Host>();
  readonly #byTag = new Map<string, Host>();
  readonly #chosen = new Set<string>();

  constructor(
    private readonly api: Api,
    private readonly names: TypeNames,
  ) {}

  get all(): Host[] {
    return [...this.#byName.values()];
  }

  #add(name: string, call: Call): Host {
    const earlier = this.names.earlier(name);
    const description = this.api.tagDescriptions.get(tagOf(call));
    const host: Host = {
      plan: { name, earlier, description, id: false, attributes: [], endpoints: [] },
      statics: new NamePool(reservedStatics).remember(earlierMethods(earlier, true)),
    };
    this.#byName.set(name, host);
    return host;
  }

  /** The class that the config or an earlier run puts a call on. Nothing where it was a resource that is gone. */
  named(name: string, call: Call): Host | undefined {
    const { entry } = call.choice;
    const earlier = this.names.earlier(name);
    if (entry?.class !== undefined) this.#chosen.add(name);
    const known = this.#byName.get(name);
    if (known ?? (entry?.class === undefined && earlier?.kind !== 'group')) return known;
    const isAvailable = !earlier || earlier.kind === 'group' || earlier.kind === 'resource';
    const from = earlier?.from.startsWith('tag ') ? earlier.from : 'class';
    if (isAvailable && this.names.take(name, { from })) return this.#add(name, call);
    if (entry?.class === undefined) return undefined;
    throw entry.mistake(
      ['class'],
      `${name} names a type that is no resource; choose another name, or rename that type under "types"`,
    );
  }

  forTag(call: Call): Host {
    const tag = tagOf(call);
    const usual = typeName(`${tag.replace(/\W*api$/i, '') || 'default'} api`);
    const from = `tag ${plain(tag)}`;
    const earlier = this.names.earlier(usual);
    const isSettled =
      this.#chosen.has(usual) || (earlier?.kind === 'group' && !earlier.from.startsWith('tag '));
    const host =
      this.#byTag.get(from) ??
      this.all.find(({ plan }) => plan.earlier?.from === from) ??
      (isSettled ? this.named(usual, call) : undefined) ??
      this.#add(
        this.names.nameFor({ from }, () => this.names.claim(usual)),
        call,
      );
    this.#byTag.set(from, host);
    return host;
  }
}
