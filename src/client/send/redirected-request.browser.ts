import type * as full from './redirected-request.js';

/** Under the `browser` condition. A browser follows redirects itself, so this runs only in a misplaced bundle. */
export const redirectedRequest: typeof full.redirectedRequest = (_, { fail }) => {
  throw fail("a bundle for browsers can't follow a redirect here: build it without the browser condition");
};
