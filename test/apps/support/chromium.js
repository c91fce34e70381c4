import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

/** Playwright's launch options for the browser in CHROME_PATH or on PATH, or else for an installed Chrome. */
export function launchOptions() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const executablePath = process.env.CHROME_PATH || onPath;
  return { ...(executablePath ? { executablePath } : { channel: 'chrome' }), args: ['--disable-quic'] };
}
