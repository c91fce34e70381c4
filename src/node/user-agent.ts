import { DefinitionError } from '../common/errors.js';

export interface UserAgentOptions {
  /** The application's name. */
  app: string;
  /** Its version. Default: none. */
  version?: string | undefined;
}

/** A product's name or version is one word of a few characters, so `@acme/shop` becomes `acme-shop`. */
function token(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[\w!#$%&'*+.^`|~-]+/g);
  return words?.join('-') ?? encodeURIComponent(Buffer.from(text.trim()).toString());
}

/** A `User-Agent` value, such as `shop/1.4.0 kyrie node/24.1.0 (linux; x64)`. */
export function userAgent({ app, version }: UserAgentOptions): string {
  const name = typeof app === 'string' && token(app);
  if (!name) throw new DefinitionError("userAgent() needs the application's name, in app");
  const product = version ? `${name}/${token(version)}` : name;
  return `${product} kyrie node/${process.versions.node} (${process.platform}; ${process.arch})`;
}
