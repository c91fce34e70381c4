import type * as full from './check-declarations.js';

/** Under the `production` condition. A mistake in a declaration has shown by then, as soon as its class was loaded. */
export const checkDeclarations: typeof full.checkDeclarations = () => undefined;
