import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createSecureContext, type SecureContext } from 'node:tls';
import { fileURLToPath } from 'node:url';
import { DefinitionError, messageOf } from '../common/errors.js';

/** A file's path or URL, PEM text, or a file's bytes. */
export type PemSource = string | URL | Uint8Array;

export interface TlsOptions {
  /** The client's certificate, followed by any intermediate ones. */
  cert?: PemSource | undefined;
  /** Its private key. Default: the one that `cert` holds. */
  key?: PemSource | undefined;
  /** Unlocks an encrypted key. */
  passphrase?: string | undefined;
  /** The authorities to trust, in place of the public ones. */
  ca?: PemSource | readonly PemSource[] | undefined;
  /** Default: `'TLSv1.2'`. */
  minVersion?: 'TLSv1' | 'TLSv1.1' | 'TLSv1.2' | 'TLSv1.3' | undefined;
  /** Default: `'TLSv1.3'`. */
  maxVersion?: TlsOptions['minVersion'];
  /** OpenSSL's names, as a list or joined by colons. Default: Node's. */
  ciphers?: string | readonly string[] | undefined;
}

interface Material {
  /** The option and its file, for an error message. Never the contents. */
  readonly label: string;
  readonly bytes: Buffer;
  /** Absent where the bytes are DER. */
  readonly pem: string | undefined;
}

function material(label: string, bytes: Buffer): Material {
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  // An environment variable often holds `\n` for each line break, and YAML indents every line.
  const lines = text.split(/\\r|\\n|[\r\n]/).map((line) => line.trim());
  const pem = lines
    .filter(Boolean)
    .join('\n')
    .replace(/^DEK-Info:.*/m, '$&\n');
  return { label, bytes, pem: pem.includes('-----BEGIN') ? pem : undefined };
}

function load(option: string, source: PemSource): Material {
  const name = `tls.${option}`;
  if (source instanceof Uint8Array || String(source).includes('-----BEGIN')) {
    return material(name, Buffer.from(source instanceof URL ? source.href : source));
  }
  if (source === '') throw new DefinitionError(`${name} is empty: give a file's path or PEM text`);
  const path = source instanceof URL ? fileURLToPath(source) : resolve(source);
  try {
    return material(`${name} (${path})`, readFileSync(path));
  } catch (error) {
    // A key that has lost its BEGIN line must not be printed as a path.
    if (/^[\w+/=\s\\-]{60,}$/.test(String(source)) && /^M[A-Za-z\d+/]{40}|^LS0t/.test(String(source))) {
      throw new DefinitionError(
        `${name} is neither a file's path nor PEM text, which starts with -----BEGIN`,
      );
    }
    const why = /^\w+: ([^,]+)/.exec(messageOf(error))?.[1] ?? 'it is no valid path';
    throw new DefinitionError(`${name} (${path}) can't be read: ${why}`);
  }
}

/** OpenSSL would pass over a damaged authority in silence, and every server would seem untrusted. */
function certificatesIn({ label, bytes, pem }: Material): X509Certificate[] {
  const blocks = pem?.match(/-----BEGIN [A-Z\d ]*CERTIFICATE-----[^-]*(-----END [A-Z\d ]+-----)?/g) ?? [
    bytes,
  ];
  try {
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    throw new DefinitionError(`${label} holds no valid certificate`);
  }
}

function keyIn({ label, bytes, pem }: Material, passphrase: string | undefined): KeyObject {
  const key = pem ? { key: pem } : ({ key: bytes, format: 'der', type: 'pkcs8' } as const);
  try {
    return createPrivateKey({ ...key, passphrase: passphrase ?? '' });
  } catch {
    if (!pem?.includes('ENCRYPTED')) throw new DefinitionError(`${label} holds no valid private key`);
    const why = passphrase ? 'tls.passphrase does not unlock it' : 'tls.passphrase is missing';
    throw new DefinitionError(`${label} is encrypted, and ${why}`);
  }
}

function identity({ cert, key, passphrase }: TlsOptions): { cert?: string; key?: string | Buffer } {
  if (cert === undefined) {
    if (key !== undefined) throw new DefinitionError('tls.key needs its certificate, in tls.cert');
    return {};
  }
  const certSource = load('cert', cert);
  const chain = certificatesIn(certSource);
  if (key === undefined && !certSource.pem?.includes('PRIVATE KEY')) {
    throw new DefinitionError(`${certSource.label} needs its private key, in tls.key`);
  }
  const keySource = key === undefined ? certSource : load('key', key);
  const privateKey = keyIn(keySource, passphrase);
  if (!chain[0]?.checkPrivateKey(privateKey)) {
    throw new DefinitionError(`${keySource.label} is not the key of ${certSource.label}`);
  }
  return { cert: chain.join(''), key: privateKey.export({ format: 'pem', type: 'pkcs8' }) };
}

export interface Trust {
  readonly secureContext: SecureContext;
  /** The private authorities, as PEM. */
  readonly ca: string[] | undefined;
}

/** Reads and checks the files once, so that a mistake shows at start-up rather than in a handshake. */
export function loadTls(options: TlsOptions): Trust {
  const { minVersion, maxVersion } = options;
  const authorities = options.ca === undefined ? undefined : [options.ca].flat();
  const ca = authorities?.flatMap((source) => certificatesIn(load('ca', source)).map(String));
  const ciphers = options.ciphers && [options.ciphers].flat().join(':');
  const own = identity(options);
  try {
    return { ca, secureContext: createSecureContext({ ...own, ca, minVersion, maxVersion, ciphers }) };
  } catch (error) {
    throw new DefinitionError(`The tls options are refused: ${messageOf(error)}`);
  }
}
