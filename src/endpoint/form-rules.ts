import type { CallSpec } from '../client/request/call-spec.js';
import type { ParamStyle } from '../client/request/query.js';
import { attempt } from '../common/attempt.js';
import type { PlainObject } from '../common/plain-object.js';
import { isPersisted } from '../model/changes.js';
import type { Attribute } from '../model/plan.js';
import { optionsOf } from './endpoint.js';
import type { Invocation } from './invocation.js';
import { savedFields } from './payload.js';

const isJsonType = (type: string | undefined): boolean => /^[^;]*[/+]json\s*(;|$)/i.test(type ?? '');

function isCreation({ endpoint, plan, record }: Invocation): boolean {
  if (endpoint.name === 'create') return true;
  if (endpoint.verb !== 'POST') return false;
  if (record) return !isPersisted(record) && plan.ids.some(({ name }) => !endpoint.names.includes(name));
  // A static POST may be an update, but the servers that read these two spellings have no use for `topics=`.
  const { fileParts } = optionsOf(plan);
  return fileParts === 'json' || fileParts === 'django';
}

/** How an endpoint's parameters and attributes are spelt in a query, a form or a multipart body. */
export function formRulesOf(
  invocation: Invocation,
  sent: readonly Attribute[],
  wrap: (data: PlainObject) => unknown,
): Pick<CallSpec, 'styles' | 'form'> {
  const { endpoint, plan, record } = invocation;
  const { fileParts, wrap: resourceWrap } = optionsOf(plan);
  const root = endpoint.options.wrap ?? resourceWrap;
  const styles = new Map<string, ParamStyle | undefined>();
  const contentTypes = new Map<string, string | undefined>();
  for (const [name, { key: ownKey, style, contentType }] of Object.entries(
    endpoint.options.paramOptions ?? {},
  )) {
    const attribute = sent.find((each) => each.name === name);
    const key = ownKey ?? attribute?.writeKey ?? plan.naming(name);
    // A parameter with the style 'json' is text already.
    const isText = style === 'json' && !attribute;
    for (const each of typeof root === 'string' ? [key, `${root}[${key}]`] : [key]) {
      styles.set(each, isText ? undefined : isJsonType(contentType) ? 'json' : style);
      contentTypes.set(each, contentType);
    }
  }
  // A `wrap` function may not expect fields to be missing. What the server has is then unknown.
  const savedBody =
    record && sent.length > 0 ? () => attempt(() => wrap(savedFields(invocation, record, sent))) : undefined;
  return { styles, form: { fileParts, contentTypes, isCreation: isCreation(invocation), savedBody } };
}
