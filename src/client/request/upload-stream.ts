/** A user's stream as it is handed to the transport. */
export interface UploadStream {
  readonly content: ReadableStream;
  /** Cancels the user's stream, which a transport leaves open and locked when the connection fails. */
  readonly close: () => void;
}

export function uploadStream(source: ReadableStream): UploadStream {
  let reader: ReadableStreamDefaultReader | undefined;
  let isClosed = false;
  const close = (): void => {
    isClosed = true;
    (reader ?? source).cancel().catch(() => undefined);
  };
  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    const next = await (reader ??= source.getReader()).read();
    // An ordinary end would tell the server that half a file is all of it.
    if (isClosed) throw new Error('The upload was given up');
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  };
  return { content: new ReadableStream({ pull, cancel: close }, { highWaterMark: 0 }), close };
}
