import { isObject, ownProperty } from '../../common/plain-object.js';
import { causeOf, GenerateError, type Warn } from '../generate-error.js';
import { readText } from './decode-text.js';
import { DocumentNode } from './document-node.js';
import { followFragment, identifiedIn } from './fragment.js';
import { limits } from './limits.js';
import { withOverlays } from './overlay.js';
import { parseText } from './parse-text.js';
import { isRemote, readSource, sourceAt, type Source } from './source.js';

export interface LoadOptions {
  warn: Warn;
  /** Fetch the `$ref`s that point to a URL. */
  remoteRefs?: boolean;
  isSample?: boolean;
  /** OpenAPI Overlays for the document's main file. */
  overlays?: readonly Source[];
}

function refersToOtherFiles(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const reference = ownProperty(value, '$ref');
  return (
    (typeof reference === 'string' && !reference.startsWith('#')) ||
    Object.values(value).some(refersToOtherFiles)
  );
}

/** One spelling for each file, however a reference escapes its name. */
const addressOf = (url: URL) => url.href.replace(/#.*/, '').replace(/%[0-7][\da-f]/gi, decodeURIComponent);

class DocumentLoader {
  /** A file that can't be read is an error only once a reference to it is followed: examples hold `$ref`s too. */
  readonly #files = new Map<string, DocumentNode | string>();
  #bytes = 0;

  constructor(
    private readonly entry: Source,
    private readonly options: LoadOptions,
  ) {}

  async load(): Promise<DocumentNode> {
    const root = await this.#read(this.entry);
    if (this.options.isSample || !isObject(root.value) || !refersToOtherFiles(root.value)) return root;
    const { $RefParser } = await import('@apidevtools/json-schema-ref-parser');
    // Its own readers and parsers are off, so that every file meets the same limits, decoding and flag.
    let reading: Promise<unknown> = Promise.resolve();
    const read = ({ url }: { url: string }) => (reading = reading.then(() => this.#readReferenced(url)));
    await $RefParser.resolve(root.file.url.href, root.value, {
      resolve: { file: false, http: false, any: { order: 1, canRead: true, read } },
      parse: {
        ...{ json: false, yaml: false, text: false, binary: false },
        parsed: { order: 1, canParse: true, allowEmpty: true, parse: ({ data }: { data: unknown }) => data },
      },
    });
    return root;
  }

  async #read(source: Source): Promise<DocumentNode> {
    const { bytes, url } = await readSource(source, limits.bytes - this.#bytes);
    this.#bytes += bytes.length;
    const { label } = source;
    const { warn, overlays = [] } = this.options;
    const parsed = readText(bytes, label, warn, (text) => parseText(text, { ...this.options, label }));
    const value = source === this.entry ? await withOverlays(parsed, overlays, warn) : parsed;
    const root = new DocumentNode(value, { label, url, warn, lookUp: this.#lookUp });
    this.#files.set(addressOf(source.url), root).set(addressOf(url), root);
    return root;
  }

  #refusal(url: URL): string | undefined {
    if (this.#files.size >= limits.files) return `the document is over the limit of ${limits.files} files`;
    if (isRemote(url))
      return this.options.remoteRefs ? undefined : 'it is remote; pass --remote-refs to fetch it';
    if (url.protocol !== 'file:') return 'only files and http(s) URLs can be read';
    return isRemote(this.entry.url) ? 'a downloaded document may not refer to local files' : undefined;
  }

  async #readReferenced(address: string): Promise<unknown> {
    if (!URL.canParse(address, this.entry.url.href)) return {};
    const url = new URL(address, this.entry.url);
    if (this.#files.has(addressOf(url))) return {};
    try {
      const refusal = this.#refusal(url);
      if (refusal) throw new GenerateError(refusal);
      const { value } = await this.#read(sourceAt(url));
      return typeof value === 'object' && value !== null ? value : {};
    } catch (error) {
      this.#files.set(addressOf(url), causeOf(error));
      return {};
    }
  }

  readonly #lookUp = (reference: string, from: DocumentNode): DocumentNode => {
    const [, address = '', fragment = ''] = /^([^#]*)#?(.*)$/s.exec(reference.trim()) ?? [];
    const refuse = (cause: string) =>
      from.error(`can't follow $ref "${reference.replace(/(?<=\/\/)[^/]*@|\?[^#]*/g, '')}": ${cause}`);
    let [root, scope] = [from, from.has('$id') ? from : undefined];
    for (; root.parent; root = root.parent) scope ??= root.parent.text('$id') ? root.parent : undefined;

    if (address) {
      const url = URL.canParse(address, from.file.url.href) ? new URL(address, from.file.url) : undefined;
      const file = url && (this.#files.get(addressOf(url)) ?? this.#refusal(url));
      const found = file instanceof DocumentNode ? file : (identifiedIn(root, address) ?? file);
      if (!(found instanceof DocumentNode)) throw refuse(found ?? 'it is not a valid address');
      if (isRemote(from.file.url) && !isRemote(found.file.url)) throw refuse('it is a local file');
      [root, scope] = [found, undefined];
    }
    const target = followFragment(root, fragment) ?? (scope && followFragment(scope, fragment));
    if (!target) throw refuse('there is nothing at that place');
    return target;
  };
}

/** Reads a document and the files that it refers to. */
export function loadDocument(source: Source, options: LoadOptions): Promise<DocumentNode> {
  return new DocumentLoader(source, options).load();
}
