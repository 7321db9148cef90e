import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type BrowserContext, test as base, expect as baseExpect, type Page } from '@playwright/test';
import { sceneOfCapture } from './capture/record.js';
import type { MatcherResult } from './check/matchers.js';
import { Z_FIGHTING_OPTIONS, type ZFightingOptions } from './check/options.js';
import { ZFightError } from './errors.js';
import { CAPTURE_EXTENSION, type Capture, encodeCapture } from './formats/capture/format.js';
import { noZFighting } from './library/matchers.js';
import {
  capturePage,
  hasRecorder,
  recorderScript,
  UNSETTLED,
  waitForFrame,
  watchRequests,
} from './node/capture/page.js';
import { sharedRenderer } from './node/renderers.js';
import { writeOutput } from './node/write.js';
import { unchecked } from './options/kinds.js';
import { type OptionsOf, readOptions } from './options/table.js';
import type { OverlapOptions } from './scan/options.js';

const PAGE_OPTIONS = {
  ...Z_FIGHTING_OPTIONS,
  /** How long to wait for the page to draw and settle, in milliseconds. 20,000 by default. */
  timeout: { ...unchecked<number>(), default: 20_000 },
};
/** With no budget, no view of the page may have a visible pixel. */
export type PageOptions = Omit<OptionsOf<typeof PAGE_OPTIONS>, 'maxSpots' | 'views' | keyof OverlapOptions>;

/**
 * Prepares a page, or every page of a context, that `test` did not make. Call it before the page loads.
 *
 * @example
 * const page = await browser.newPage();
 * await prepare(page);
 */
export async function prepare(target: Page | BrowserContext): Promise<void> {
  await target.addInitScript(recorderScript());
  if (!('pages' in target)) return watchRequests(target);
  target.pages().forEach(watchRequests);
  target.on('page', watchRequests);
}

/** Playwright's `test`, with each page prepared before it loads. */
export const test = base.extend({
  context: async ({ context }, use) => {
    await prepare(context);
    await use(context);
  },
});

const UNPREPARED =
  'this page was not prepared before it loaded. Import test from "zfight/playwright", or call its prepare(page) before page.goto.';

/** Each assertion has files of its own. */
const assertions = new WeakMap<object, number>();

async function judge(capture: Capture, options: ZFightingOptions, isNot: boolean): Promise<MatcherResult> {
  const info = test.info();
  const number = (assertions.get(info) ?? 0) + 1;
  assertions.set(info, number);
  const file = info.outputPath(`zfight-${number}${CAPTURE_EXTENSION}`);
  const pictures: string[] = [];
  const place = { label: info.title, identity: file, onPicture: (path: string) => void pictures.push(path) };
  const verdict = noZFighting({ ...sceneOfCapture(capture, file), folder: dirname(file) }, options, place, isNot);
  if (verdict.pass || isNot) return verdict;
  writeOutput(file, encodeCapture(capture));
  for (const path of pictures) await info.attach('z-fighting', { body: readFileSync(path), contentType: 'image/png' });
  await info.attach('capture', { path: file, contentType: 'application/octet-stream' });
  return verdict;
}

export const expect = baseExpect.extend({
  /**
   * Passes if the page's last frame has no visible z-fighting, or is within the budgets given.
   *
   * @example
   * await expect(page).toHaveNoZFighting({ maxVisible: '0.1%' });
   */
  async toHaveNoZFighting(page: Page, given: PageOptions = {}) {
    // These throw, so that `not` cannot turn them into a pass.
    const { timeout = PAGE_OPTIONS.timeout.default, ...options } = readOptions(PAGE_OPTIONS, given);
    if (typeof page?.frames !== 'function') throw new ZFightError('expected a Playwright page, as in: expect(page).');
    if (!(await hasRecorder(page))) throw new ZFightError(UNPREPARED);
    const isSettled = await waitForFrame(page, performance.now() + timeout, true);
    const renderer = sharedRenderer({ threads: options.threads ?? PAGE_OPTIONS.threads.default });
    const captures = await capturePage(page, renderer, 'Wait for it first.');
    for (const description of [
      ...captures[0].omissions.map(({ message }) => message),
      ...(isSettled ? [] : [UNSETTLED]),
    ])
      test.info().annotations.push({ type: 'zfight', description });

    const verdicts: MatcherResult[] = [];
    for (const capture of captures) verdicts.push(await judge(capture, options, this.isNot));
    const pass = verdicts.every((verdict) => verdict.pass);
    const messages = verdicts.filter((verdict) => verdict.pass === pass).map(({ message }) => message());
    return { name: 'toHaveNoZFighting', pass, message: () => messages.join('\n') };
  },
});
