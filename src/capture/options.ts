import { attempt } from '../errors.js';
import { OVERRIDE_OPTIONS } from '../formats/scene-file/options.js';
import { callback, flag, text, wholeNumber } from '../options/kinds.js';
import { grouped, type Kind, type OptionsOf, option } from '../options/table.js';
import { SPEED_OPTIONS } from '../render/options.js';

const HOUR_MS = 3_600_000;

const expression: Kind<string> = {
  placeholder: 'expression',
  expected: 'a JavaScript expression, such as window.ready',
  // Only compiled, to tell a slip from a page that is slow.
  read: (input) => (typeof input === 'string' && attempt(() => new Function(`(${input}\n)`)) ? input : undefined),
};

export const CAPTURE_OPTIONS = {
  output: option(text('zcap'), 'where the capture goes, with its picture beside it (default: out/)', { short: 'o' }),
  ...grouped('Which frame:', {
    size: option(OVERRIDE_OPTIONS.size, "the size of the browser's window", { default: '960x540' }),
    waitFor: option(expression, 'wait until this JavaScript is true in the page, and not for it to settle'),
    wait: option(wholeNumber('ms', 0, HOUR_MS), 'wait this long, and not for the page to settle'),
    timeout: option(wholeNumber('ms', 1, HOUR_MS), 'how long to wait for a frame', { default: 30_000 }),
    headed: option(flag, 'show the browser, and capture when Enter is pressed'),
    /** Resolves when the frame has been found. It takes the place of the waits, and of the Enter key. */
    whenReady: callback<() => Promise<void>>(),
  }),
  ...grouped('The browser:', {
    browser: option(text('path'), 'Chrome, Chromium or Edge (default: the one that is installed)'),
    sandbox: { ...flag, negation: "turn off the browser's sandbox, on a system where it cannot start" },
    root: option(text('folder'), "the folder to serve a local page from (default: the page's own)"),
  }),
  threads: SPEED_OPTIONS.threads,
};
export type CaptureOptions = OptionsOf<typeof CAPTURE_OPTIONS>;
