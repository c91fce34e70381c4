/** A copy of class-transformer's store that its decorators never write to. */
export const defaultMetadataStorage = Object.fromEntries(
  ['type', 'transform', 'expose', 'exclude'].map((kind) => [`_${kind}Metadatas`, new Map()]),
);
