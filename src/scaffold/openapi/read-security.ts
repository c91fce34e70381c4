import type { DocumentNode } from '../input/document-node.js';
import type { SecurityScheme } from './api.js';

function readScheme(name: string, node: DocumentNode): SecurityScheme | [] {
  const label = { name, description: node.text('description') };
  const type = node.text('type')?.toLowerCase();
  const scheme = type === 'http' ? node.text('scheme')?.toLowerCase() : type;
  if (scheme === 'basic') return { ...label, kind: 'basic' };
  if (scheme === 'bearer' || type === 'oauth2' || type === 'openidconnect')
    return { ...label, kind: 'bearer' };
  const [place, key] = [node.text('in')?.toLowerCase(), node.text('name')];
  if (type === 'apikey' && key && (place === 'header' || place === 'query' || place === 'cookie')) {
    return { ...label, kind: 'apiKey', in: place, key };
  }
  node.warn(
    `the ${scheme ?? 'untyped'} scheme gets no option of its own; pass \`auth\` or \`fetch\` to createApi`,
  );
  return [];
}

export function readSecurity(root: DocumentNode): SecurityScheme[] {
  const nodes = [
    ...root.at('components').resolved.children('securitySchemes'),
    ...root.children('securityDefinitions'),
  ];
  return nodes.flatMap((node) => readScheme(node.key, node.resolved));
}
