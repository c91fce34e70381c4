const redirectStatuses = [301, 302, 303, 307, 308];

/** Where a response redirects to, if it does. */
export function locationOf({ status, headers }: Response): string | null {
  return redirectStatuses.includes(status) ? headers.get('location') : null;
}
