/** A `fetch` that owns its connections. */
export interface Pool {
  (input: string | URL | Request, init?: RequestInit): Promise<Response>;
  /**
   * Refuses new requests, lets those under way finish, and closes every connection. What still runs after
   * `timeout` milliseconds is cut off. Default: 30,000.
   */
  close(options?: { timeout?: number | undefined }): Promise<void>;
}
