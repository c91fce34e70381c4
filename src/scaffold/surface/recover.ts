import { namingFor, unchanged, type Naming } from '../../common/naming.js';
import { singular } from '../names/words.js';
import { pathKeysOf } from '../openapi/route.js';
import { roles, type FieldEntry, type MethodEntry, type Surface, type TypeEntry } from './surface.js';

// A manifest in format 1 holds no names, so they are read from the code, whose layout in that release is fixed.

const identifier = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const declaration = new RegExp(
  String.raw`^export (class|interface|type|function) (${identifier})(.*?)(?=^export |$(?!\n))`,
  'gmsu',
);
const member = new RegExp(
  String.raw`^ {2}@(\w+)\((.*?)\)\s+(static |readonly )?(${identifier})[!?]?:(.*?);$`,
  'gmsu',
);

interface Member {
  readonly decorator: string;
  readonly options: string;
  readonly isStatic: boolean;
  readonly name: string;
  readonly type: string;
}

interface Declared {
  readonly keyword: string;
  readonly name: string;
  readonly head: string;
  readonly members: readonly Member[];
}

function declarationsIn(source: string): Declared[] {
  const code = source.replaceAll('\r\n', '\n').replace(/^ *\/\*\*.*?\*\/\n/gms, '');
  return [...code.matchAll(declaration)].map(([, keyword = '', name = '', body = '']) => ({
    keyword,
    name,
    head: body.split('\n', 1).join(),
    members: [...body.matchAll(member)].map(
      ([, decorator = '', options = '', modifier, own = '', type = '']) => ({
        decorator,
        options,
        isStatic: modifier === 'static ',
        name: own,
        type: type.trim(),
      }),
    ),
  }));
}

const option = (options: string, name: string) => new RegExp(`\\b${name}: '([^']*)'`).exec(options)?.[1];

function methodOf(
  { decorator, options, isStatic, name, type }: Member,
  sharedUnwrap: string | undefined,
): MethodEntry {
  const path = /^'(?:https?:\/\/[^/']*)?([^']*)'/.exec(options)?.[1] ?? '';
  const isRole = isStatic === (name === 'find' || name === 'all');
  return {
    name,
    static: isStatic || undefined,
    operation: `${option(options, 'method') ?? decorator.toUpperCase()} ${path}`,
    role: isRole ? [...roles, 'reload' as const].find((role) => role === name) : undefined,
    unwrap: options.includes('unwrap: false') ? undefined : (option(options, 'unwrap') ?? sharedUnwrap),
    returns: /^\w+/.exec(type)?.[0] ?? '',
  };
}

function fieldOf(
  { decorator, options, name }: Member,
  pathNames: readonly string[],
  naming: Naming,
): FieldEntry {
  if (decorator === 'Param') return { name, from: `path ${pathNames.indexOf(name)}` };
  const [read, write] = [option(options, 'read'), option(options, 'write')];
  return {
    name,
    from:
      write !== undefined && read === undefined
        ? `input ${write}`
        : `field ${read ?? option(options, 'key') ?? naming(name)}`,
  };
}

const isAttribute = ({ decorator }: Member) => /^(Read|Write|Param)$/.test(decorator);

function entryOf({ keyword, name, head, members }: Declared, source: string, naming: Naming): TypeEntry {
  if (keyword !== 'class')
    return {
      name,
      from: '',
      kind: keyword === 'type' ? 'alias' : keyword === 'function' ? 'chooser' : 'interface',
    };
  const isModel = head.includes('extends Model<');
  if (!isModel && head.includes('extends')) return { name, from: '', kind: 'subclass' };
  const unwrap = option(/^@Resource\(.*?\)$/ms.exec(source)?.[0] ?? '', 'unwrap');
  const attributes = members.filter(isAttribute);
  const methods = members.filter((one) => !isAttribute(one)).map((one) => methodOf(one, unwrap));
  const paths = methods.filter(({ role }) => role).map(({ operation }) => pathKeysOf(operation));
  const [pathNames = []] = paths.sort((a, b) => b.length - a.length);
  const fields = attributes.map((one) => fieldOf(one, pathNames, naming));
  if (!isModel) return { name, from: '', kind: 'class', fields };
  if (attributes.length === 0)
    return {
      name,
      from: 'class',
      kind: 'group',
      methods: methods.map((one) => ({ ...one, role: undefined })),
    };
  return { name, from: 'class', kind: 'resource', fields, methods };
}

/** The place that each type without a schema of its own was named after, as far as its use shows. */
function placesIn(all: readonly Declared[], naming: Naming): Map<string, string> {
  const places = new Map<string, string>();
  for (const { name: owner, head, members } of all) {
    for (const one of members) {
      const words = head.includes('extends') ? one.name : (option(one.options, 'key') ?? naming(one.name));
      for (const [used] of one.type.matchAll(new RegExp(identifier, 'gu'))) {
        if (used === owner || !used.startsWith(owner.replace(/Api$/, '')) || places.has(used)) continue;
        const ending = /(Params|Result|Item)$/.exec(used)?.[0].toLowerCase();
        const own = isAttribute(one)
          ? one.type.includes('[]')
            ? singular(words)
            : words
          : `${one.name} ${ending ?? ''}`;
        places.set(used, `${owner} ${own}`);
      }
    }
  }
  return places;
}

/** The names in the TypeScript files of a folder that has a manifest in format 1. */
export function recoverSurface(sources: readonly string[]): Surface {
  const style = sources
    .map((source) => /^(?:@Resource\(\{.*| {2})keys: '(\S+)'/m.exec(source)?.[1])
    .find(Boolean);
  const naming =
    namingFor((['snake_case', 'PascalCase', 'kebab-case'] as const).find((one) => one === style)) ??
    unchanged;
  const files = sources.map((source) => ({ source, declared: declarationsIn(source) }));
  const places = placesIn(
    files.flatMap(({ declared }) => declared),
    naming,
  );
  const types = files
    .flatMap(({ source, declared }) => declared.map((one) => entryOf(one, source, naming)))
    .map((type) =>
      type.from === '' && places.has(type.name)
        ? { ...type, from: places.get(type.name) ?? '', form: type.kind }
        : type,
    );
  return { config: {}, schemas: [], types };
}
