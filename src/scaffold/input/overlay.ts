import type { JSONValue } from 'json-p3';
import { isList, isObject, mapValues, ownProperty, setOwn } from '../../common/plain-object.js';
import { suggestion } from '../config/nearest.js';
import { causeOf, GenerateError, type Warn } from '../generate-error.js';
import { readText } from './decode-text.js';
import { limits } from './limits.js';
import { parseText } from './parse-text.js';
import { checkSize } from './size-check.js';
import { readSource, type Source } from './source.js';

type JsonPath = typeof import('json-p3');
type Location = readonly (string | number)[];

/** A copy that shares nothing, not even what YAML aliases share in the original. */
function copyOf(value: unknown): unknown {
  return isList(value) ? value.map(copyOf) : isObject(value) ? mapValues(value, copyOf) : value;
}

/** Objects are merged, lists are appended to, and anything else is replaced. */
function merged(target: unknown, update: unknown): unknown {
  if (isList(target) && isList(update)) {
    for (const item of update) target.push(copyOf(item));
    return target;
  }
  if (!isObject(target) || !isObject(update)) return copyOf(update);
  for (const [key, value] of Object.entries(update))
    setOwn(target, key, merged(ownProperty(target, key), value));
  return target;
}

const childOf = (holder: unknown, key: string | number) =>
  isList(holder) ? holder[Number(key)] : ownProperty(holder, String(key));

const valueAt = (document: unknown, location: Location) => location.reduce(childOf, document);

function remove(document: unknown, locations: readonly Location[]): void {
  const slots = locations.map((at) => ({ holder: valueAt(document, at.slice(0, -1)), key: at.at(-1) ?? '' }));
  // From the end of each list, so that the places of the others still hold.
  for (const { holder, key } of slots.sort((a, b) => (Number(b.key) || 0) - (Number(a.key) || 0))) {
    if (isList(holder)) holder.splice(Number(key), 1);
    else if (isObject(holder)) Reflect.deleteProperty(holder, key);
  }
}

/** One overlay's work on one document. */
class OverlayRun {
  constructor(
    private readonly document: unknown,
    private readonly label: string,
    private readonly jsonPath: JsonPath,
    private readonly warn: Warn,
  ) {}

  #mistake(entry: string, problem: string): GenerateError {
    return new GenerateError(`${this.label}: ${entry}: ${problem}`);
  }

  #checkKeys(value: object, known: readonly string[], prefix: string): void {
    const unknown = Object.keys(value).find((key) => !known.includes(key) && !key.startsWith('x-'));
    if (unknown !== undefined)
      throw this.#mistake(prefix + unknown, `unknown key; ${suggestion(unknown, known)}`);
  }

  apply(overlay: unknown): void {
    const version = ownProperty(overlay, 'overlay');
    if (
      !isObject(overlay) ||
      !(typeof version === 'string' || typeof version === 'number') ||
      !/^1(\.|$)/.test(String(version))
    )
      throw this.#mistake('overlay', 'is missing or not version 1; start the file with "overlay: 1.0.0"');
    this.#checkKeys(overlay, ['overlay', 'info', 'extends', 'actions'], '');
    const { actions } = overlay;
    if (!isList(actions)) throw this.#mistake('actions', 'is no list; list the actions, each with a target');
    actions.forEach((action, index) => this.#act(action, `actions[${index}]`));
  }

  #select(path: unknown, entry: string): { locations: Location[]; isOnePlace: boolean } {
    if (typeof path !== 'string') throw this.#mistake(entry, 'is missing; give a JSONPath, such as $.info');
    try {
      const query = this.jsonPath.compile(path.trim());
      const nodes = query.query(this.document as JSONValue).nodes; // It was parsed from JSON or YAML.
      const locations = new Map(nodes.map(({ location }) => [JSON.stringify(location), location]));
      return { locations: [...locations.values()], isOnePlace: query.singularQuery() };
    } catch (error) {
      const advice = "write it as RFC 9535 has it, as in $.paths['/pets'].get";
      throw this.#mistake(entry, `not a valid JSONPath: ${causeOf(error)}; ${advice}`);
    }
  }

  /** Says where a path of plain names leaves the document. */
  #deadEnd(path: string): string {
    let holder = this.document;
    for (const [, quoted, doubled, bare] of path.matchAll(
      /\[\s*(?:'([^']*)'|"([^"]*)")\s*\]|[.[]([^.[\]]+)/g,
    )) {
      const key = quoted ?? doubled ?? bare ?? '';
      if (childOf(holder, key) === undefined)
        return `there is no "${key}"; ${suggestion(key, isObject(holder) ? Object.keys(holder) : [])}`;
      holder = childOf(holder, key);
    }
    return 'mend the target';
  }

  #act(action: unknown, entry: string): void {
    if (!isObject(action)) throw this.#mistake(entry, 'is no object; give it a target, and update or remove');
    this.#checkKeys(action, ['target', 'description', 'update', 'remove', 'copy'], `${entry}.`);
    const { target, remove: removes = false } = action;
    const { locations, isOnePlace } = this.#select(target, `${entry}.target`);
    if (typeof removes !== 'boolean') throw this.#mistake(`${entry}.remove`, 'write true or false');
    const update = action.copy === undefined ? action.update : this.#copied(action.copy, `${entry}.copy`);
    if (!removes && update === undefined && action.remove === undefined)
      throw this.#mistake(entry, 'does nothing; add update, or remove: true');
    // A filter may find nothing, and what is to be removed may be gone. A plain path to update has to be there.
    if (locations.length === 0 && isOnePlace && !removes)
      throw this.#mistake(`${entry}.target`, `matches nothing: ${this.#deadEnd(String(target))}`);
    if (locations.length === 0)
      this.warn(`${this.label}: ${entry}.target: matches nothing; mend it or remove the action`);
    if (removes && locations.some(({ length }) => length === 0))
      throw this.#mistake(`${entry}.target`, "the whole document can't be removed; name a part of it");
    if (removes) remove(this.document, locations);
    else if (update !== undefined) for (const location of locations) this.#update(location, update, entry);
  }

  #copied(path: unknown, entry: string): unknown {
    const [only, other] = this.#select(path, entry).locations;
    if (!only || other) throw this.#mistake(entry, 'must match exactly one value; mend the JSONPath');
    return copyOf(valueAt(this.document, only));
  }

  #update(location: Location, update: unknown, entry: string): void {
    const target = valueAt(this.document, location);
    if (isObject(target) && !isObject(update))
      throw this.#mistake(`${entry}.update`, 'the target is an object; give an object to merge into it');
    const value = merged(target, isList(target) && !isList(update) ? [update] : update);
    const [holder, key] = [valueAt(this.document, location.slice(0, -1)), location.at(-1)];
    if (isList(holder) && key !== undefined) holder[Number(key)] = value;
    else if (isObject(holder) && key !== undefined) setOwn(holder, String(key), value);
  }
}

/** The document after each of these OpenAPI Overlays, in order. */
export async function withOverlays(
  original: unknown,
  overlays: readonly Source[],
  warn: Warn,
): Promise<unknown> {
  if (overlays.length === 0) return original;
  const jsonPath = await import('json-p3');
  const document = copyOf(original);
  for (const source of overlays) {
    const { label } = source;
    const { bytes } = await readSource(source, limits.bytes);
    const overlay = readText(bytes, label, warn, (text) => parseText(text, { label, warn }));
    new OverlayRun(document, label, jsonPath, warn).apply(overlay);
    checkSize(document, label, false);
  }
  return document;
}
