type Head = Pick<Response, 'status' | 'statusText'> & { readonly headers?: Headers };

/** Servers do send what the constructor of `Response` refuses, such as status 999 or `404 Non trouvé`. */
export const isOrdinary = ({ status, statusText }: Head): boolean =>
  status < 600 && /^[ -~]*$/.test(statusText);

/** `new Response(body, head)`, for any status and text. A `clone()` of an odd one has status 599 at most. */
export function responseWith(body: BodyInit | null, head: Head): Response {
  if (isOrdinary(head)) return new Response(body, head);
  const { status, statusText, headers } = head;
  return Object.defineProperties(new Response(body, { status: Math.min(status, 599), headers }), {
    status: { value: status },
    statusText: { value: statusText },
  });
}
