import type { DocumentNode } from '../input/document-node.js';
import type { Body, Content, ParameterStyle } from './api.js';
import { chooseContent, essenceOf, holdsFile, type Offer } from './media-types.js';
import { styleOf } from './read-parameters.js';
import type { SchemaReader } from './schema-reader.js';
import { alternativesOf, itemsOf, present, propertiesOf, propertyOf, type Shape } from './shape.js';

function stylesOf(fields: [key: string, node: DocumentNode][], form: Shape, isSwagger: boolean) {
  const styles = new Map<string, ParameterStyle>();
  for (const [key, node] of fields) {
    const shape = propertyOf(form, key)?.shape;
    const isStyled = isSwagger
      ? node.at('items').text('type') !== 'file'
      : node.has('style') || node.has('explode');
    const style = shape && isStyled && styleOf(node, shape, isSwagger);
    if (style) styles.set(key, style);
  }
  return styles;
}

/** Unless its `encoding` gives a style, an object in a multipart body is one part of JSON. */
function jsonParts({ encoding, shape }: Content): [string, ParameterStyle][] {
  const isData = (one: Shape) => one.kind === 'null' || (one.kind === 'object' && !holdsFile(one));
  const parts = encoding === 'multipart' ? alternativesOf(shape).flatMap(propertiesOf) : [];
  return parts
    .filter((part) => alternativesOf(itemsOf(part.shape) ?? part.shape).every(isData))
    .map(({ key }) => [key, 'json']);
}

/** The parts whose `encoding` names one content type. A list of types or a wildcard leaves it to the file. */
function declaredPartTypes(encodings: readonly DocumentNode[]): Map<string, string> {
  return new Map(
    encodings.flatMap((node) => {
      const type = node.text('contentType')?.trim() ?? '';
      const isUsed = /^[\w.+-]+\/[\w.+-]+(;[\w =-]+)?$/.test(type) && !node.has('style');
      return isUsed && !/^(text\/plain|application\/octet-stream)$/.test(type) ? [[node.key, type]] : [];
    }),
  );
}

/** The fields of a body that may be sent as multipart or as JSON. It requires what both forms require. */
function eitherOf(multipart: Shape, json: Shape): Shape {
  const form = present(multipart);
  if (form === present(json) || form.kind !== 'object') return multipart;
  const properties = [
    ...form
      .properties()
      .map((one) => ({ ...one, required: one.required && propertyOf(json, one.key)?.required === true })),
    ...propertiesOf(json)
      .filter(({ key }) => !propertyOf(form, key))
      .map((one) => ({ ...one, required: false, declaredIn: json })),
  ];
  return { ...form, properties: () => properties };
}

const asMultipart = { mediaType: 'multipart/form-data', encoding: 'multipart' } as const;

/** A URL-encoded form can't carry the file that it requires. */
const needsMultipart = ({ encoding, shape }: Content) =>
  encoding === 'form' &&
  propertiesOf(shape).some((one) => one.required && present(one.shape).kind === 'binary');

/** The media types under `content`, or those that Swagger 2.0 lists apart from the schema. */
export function offersOf(holder: DocumentNode, listed: string[], schemas: SchemaReader): Offer[] {
  const offer = (mediaType: string, node: DocumentNode) => ({
    mediaType,
    shape: () => schemas.shapeOf(node.at('schema')),
  });
  if (!holder.has('schema')) return holder.children('content').map((node) => offer(node.key, node.resolved));
  return (listed.length > 0 ? listed : ['application/json']).map((mediaType) => offer(mediaType, holder));
}

function readForm(fields: DocumentNode[], consumes: string[], schemas: SchemaReader): Body {
  const named = fields
    .map((node): [string, DocumentNode] => [node.text('name') ?? '', node])
    .filter(([key]) => key);
  const properties = named.map(([key, node]) => ({
    key,
    shape: schemas.shapeOf(node.has('schema') ? node.at('schema') : node),
    required: node.flag('required'),
    description: node.text('description'),
  }));
  const shape: Shape = { kind: 'object', properties: () => properties };
  const [form, multipart] = ['application/x-www-form-urlencoded', 'multipart/form-data'];
  const offered = consumes.map(essenceOf);
  const isMultipart = holdsFile(shape) || (offered.includes(multipart) && !offered.includes(form));
  return {
    mediaType: isMultipart ? multipart : form,
    encoding: isMultipart ? 'multipart' : 'form',
    shape,
    required: properties.some(({ required }) => required),
    styles: stylesOf(named, shape, true),
  };
}

export function readBody(
  operation: DocumentNode,
  parameters: DocumentNode[],
  consumes: string[],
  schemas: SchemaReader,
): Body | undefined {
  const fields = parameters.filter((node) => node.text('in') === 'formData');
  if (fields.length > 0) return readForm(fields, consumes, schemas);
  const holder =
    parameters.findLast((node) => node.text('in') === 'body') ?? operation.at('requestBody').resolved;
  const offers = offersOf(holder, consumes, schemas);
  const withFile = offers.filter(
    ({ mediaType, shape }) => essenceOf(mediaType) === 'multipart/form-data' && holdsFile(shape()),
  );
  const chosen = chooseContent(withFile.length > 0 ? withFile : offers);
  if (!chosen) return undefined;
  const content = needsMultipart(chosen) ? { ...chosen, ...asMultipart } : chosen;
  const encodings = holder.at('content').at(chosen.mediaType).resolved.children('encoding');
  const label = { required: holder.flag('required'), description: holder.text('description') };
  const declaredTypes = declaredPartTypes(encodings);
  const json = withFile.length > 0 ? chooseContent(offers) : undefined;
  if (json?.encoding === 'json' && propertiesOf(json.shape).length > 0) {
    const shape = eitherOf(content.shape, json.shape);
    return { ...json, ...label, shape, styles: new Map(), partTypes: declaredTypes, mayBeMultipart: true };
  }
  const styled = stylesOf(
    encodings.map((node) => [node.key, node]),
    content.shape,
    false,
  );
  const objects = jsonParts(content);
  const impliedTypes = objects
    .filter(([key]) => !styled.has(key))
    .map(([key]) => [key, 'application/json'] as const);
  return {
    ...content,
    ...label,
    styles: new Map([...objects, ...styled]),
    partTypes: new Map([...impliedTypes, ...declaredTypes]),
  };
}
