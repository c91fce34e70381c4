/** Each is far above the largest public documents. docs/generate.md lists them. */
export const limits = {
  /** Of a document and the files that it refers to, together. */
  bytes: 256 * 2 ** 20,
  files: 10_000,
  nesting: 200,
  /** The values that YAML aliases may add to a file once they are written out. */
  aliasedValues: 1_000_000,
  /** The schemas that `allOf`, `oneOf` and `anyOf` may be worked out to. */
  schemas: 500_000,
  /** The places at which the SDK has a type. */
  types: 2_000_000,
  downloadSeconds: 60,
} as const;
