import { between, layOut, objectOf, type Code } from '../code/layout.js';
import { quoted } from '../code/literals.js';
import type { ResourceClass } from '../types/sdk-types.js';
import { pathTemplate } from './endpoint-path.js';
import type { SourceFile } from './source-file.js';

/** The operations that repeat a scheme's credential as a parameter, each with the parameter's place and key. */
export function credentialPlaces(scheme: string, classes: readonly ResourceClass[]): Code | undefined {
  const places = classes.flatMap(({ methods }) =>
    methods.flatMap((method) =>
      method.arguments
        .filter((one) => one.scheme === scheme)
        .map((one): [string, string] => [
          `${method.endpoint.operation.method} ${pathTemplate(method)}`,
          `[${quoted(one.in === 'field' ? 'body' : one.in)}, ${quoted(one.key)}]`,
        ]),
    ),
  );
  return objectOf(Object.fromEntries(places));
}

export const placesConstant = (name: string, places: Code): string =>
  layOut(between(`const ${name}: Partial<Record<string, [place: string, key: string]>> = `, places, ';'));

/** The middleware that fills those parameters. */
export function credentialFiller(file: SourceFile): string {
  return `/** Fills the parameter in which an operation takes the credential, unless the call gave one. */
function asParameter(
  credential: ${file.kyrieType('Credential')},
  places: Partial<Record<string, [place: string, key: string]>>,
): ${file.kyrieType('Middleware')} {
  return async (request, next, context) => {
    const [place, key = ''] = places[\`\${request.method} \${context.pathTemplate ?? ''}\`] ?? [];
    if (place === 'header' && !request.headers.has(key)) {
      return ${file.kyrie('apiKey')}({ header: key, value: credential })(request, next, context);
    }
    if (place === 'query' && !new URL(request.url).searchParams.has(key)) {
      return apiKey({ query: key, value: credential })(request, next, context);
    }
    if (place !== 'body') return next(request);
    const value = typeof credential === 'function' ? await credential() : credential;
    context.addSecret(value);
    const text = await request.clone().text();
    const isJson = request.headers.get('content-type')?.includes('json');
    if (isJson ? key in JSON.parse(text) : new URLSearchParams(text).has(key)) return next(request);
    const body = isJson
      ? \`{\${JSON.stringify(key)}:\${JSON.stringify(value)}\${text === '{}' ? '' : ','}\${text.slice(1)}\`
      : [new URLSearchParams({ [key]: value }).toString(), text].filter((part) => part !== '').join('&');
    return next(new Request(request, { body }));
  };
}`;
}
