import type { Socket } from 'node:net';
import type { buildConnector } from 'undici';

/** A way to open a connection, in the form that undici's clients take. */
export function asConnector(connect: () => Promise<Socket>): buildConnector.connector {
  return (_, done) => {
    const fail = (error: Error & { code?: unknown }): void => {
      // After a certificate for another name, undici would count the request as running, and keep its slot.
      const isMisnamed = error.code === 'ERR_TLS_CERT_ALTNAME_INVALID';
      done(isMisnamed ? new Error(error.message, { cause: error }) : error, null);
    };
    connect().then((socket) => done(null, socket), fail);
  };
}
