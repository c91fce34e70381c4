import { ParamError } from '../../common/errors.js';

/** A user's stream as it is handed to the transport. */
export interface UploadStream {
  readonly content: ReadableStream;
  /** Cancels the user's stream, which a transport leaves open and locked when the connection fails. */
  readonly close: () => void;
}

/** Firefox would send the text "[object ReadableStream]", which it gives a content type. */
function canSendStreams(): boolean {
  const init = { method: 'POST', body: new ReadableStream(), duplex: 'half' };
  return !new Request('http://localhost', init).headers.has('content-type');
}

export function uploadStream(source: ReadableStream): UploadStream {
  if (!canSendStreams()) throw new ParamError("This browser can't send a stream: give a Blob or File");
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
