/** Names that no attribute or resource endpoint may take. `then` would make a record look like a promise. */
export const reservedMembers: ReadonlySet<string> = new Set([
  ...['assign', 'update', 'changes', 'isDirty', 'rollback', 'errors', 'isValid', 'isPersisted', 'toJSON'],
  ...['then', '__proto__', ...Object.getOwnPropertyNames(Object.prototype)],
]);

/** Names that no collection endpoint may take. */
export const reservedStatics: ReadonlySet<string> = new Set([
  ...['using', 'fromWire', 'name', 'length', 'prototype', 'caller', 'arguments', 'apply', 'bind', 'call'],
  ...['then', '__proto__', ...Object.getOwnPropertyNames(Object.prototype)],
]);
