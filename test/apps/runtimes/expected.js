const bytes = '00ff0d0a80';

/** What each check in `app` gives, unless `differences` says otherwise. */
export const expected = {
  'creates, finds, saves and destroys': [
    Date.UTC(2030, 0, 15, 10),
    [
      'POST /fabrics {"name":"Seide, 絹","tags":[]}',
      'PATCH /fabrics/1 {"tags":["soft"]}',
      'DELETE /fabrics/1',
    ],
  ],
  'places the errors of a refusal': [false, ["can't be blank"]],
  'holds one object for a record in a store': true,
  'walks pages': [1, 2, 3, 4, 5, 6],
  'keeps a large integer': '9007199254740993',
  'decodes another charset': 'лён',

  'gives JSON a length': '10',
  'uploads a Blob': ['image/png', '5', bytes],
  'uploads bytes': bytes,
  'uploads a file in a record': `silk swätch.png image/png ${bytes}`,
  'uploads a stream': bytes,
  'reports upload progress': [bytes, 1],
  'downloads a Blob, with progress': [[0, 255, 10, 128], 1],

  'reads events as they come': ['絹', 'wool'],
  'reads many lines': (4999 * 5000) / 2,
  'closes a stream that is left': true,
  'notices a cut stream': 'NetworkError',

  'throws for a status': ['NotFoundError', 404, { error: 'none' }],
  'takes a reason phrase that is not ASCII': 'NotFoundError',
  'retries with the same body': bytes,
  'times out': 'TimeoutError',
  'times out in a body': 'TimeoutError',
  'aborts with its reason': 'enough',
  'notices a dropped connection': 'NetworkError',
  'notices half a body': 'NetworkError',
  'notices half a compressed body': 'NetworkError',
  'bounds a response': 'DecodeError',

  'repeats a body after a 307': bytes,
  'keeps an API key from another origin': 'kept',
  'sends a request id': true,
  'signs with HMAC': true,
  'renews an OAuth token, and repeats the body': ['Bearer new', bytes],
  'keeps a rate limit': true,
};

/** The same for `kyrie/node`. */
const onServers = {
  'sends through pool()': '7',
  'notices half a compressed body through pool()': 'NetworkError',
  'keeps cookies': 'a=1; b=2',
  'passes a request id on': 'id-1',
};

const noUploadProgress = { 'reports upload progress': [bytes, 'no progress'] };
const takesHalfCompressed = { 'notices half a compressed body': 200 };

const inBrowsers = {
  ...noUploadProgress,
  ...takesHalfCompressed,
  'keeps an API key from another origin': 'tea-key',
  'sends a request id': false,
  'signs with HMAC': false,
};

/** docs/runtimes.md shows these as a table. Change both together. The API here speaks HTTP/1.1. */
export const differences = {
  Node: { ...onServers, ...takesHalfCompressed },
  Bun: { ...onServers, ...takesHalfCompressed },
  Deno: onServers,
  workerd: noUploadProgress,
  'workerd of 2024': noUploadProgress,
  Firefox: { ...inBrowsers, 'uploads a stream': 'ParamError' },
  Chromium: { ...inBrowsers, 'uploads a stream': 'NetworkError' },
};
