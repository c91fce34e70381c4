import { attempt } from './attempt.js';

/** Text with a malformed escape stays as it is. */
export const percentDecoded = (text: string): string => attempt(() => decodeURIComponent(text)) ?? text;
