// Opens a page in a browser of its own, waits for the frame that is wanted, and captures it.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from 'playwright-core';
import { CAPTURE_OPTIONS, type CaptureOptions } from '../../capture/options.js';
import { ZFightError } from '../../errors.js';
import type { Capture } from '../../formats/capture/format.js';
import type { Renderer } from '../../render/pipeline/renderer.js';
import type { PageAddress } from '../page-address.js';
import { launchBrowser } from './browser.js';
import { capturePage, firstLineOf, recorderScript, UNSETTLED, waitForFrame, watchRequests } from './page.js';
import { serve } from './serve.js';

type VisitOptions = CaptureOptions & { size: [number, number] };

/** A page that hangs must not hang the command, though a large frame on a software GPU takes a while. */
const LEAST_RECORDING_MS = 120_000;
const GRACE_MS = 5000;
const LATER = 'Wait for it with --wait-for and --timeout, or go to it with --headed.';

async function within<Result>(ms: number, work: Promise<Result>, problem: string): Promise<Result> {
  const timer = new AbortController();
  const late = sleep(Math.min(ms, 2 ** 31 - 1), undefined, timer).then(() => Promise.reject(new ZFightError(problem)));
  return Promise.race([work, late]).finally(() => timer.abort());
}

async function open(page: Page, url: string, timeout: number): Promise<void> {
  const response = await page.goto(url, { waitUntil: 'domcontentloaded', timeout }).catch((error: Error) => {
    if (error.name === 'TimeoutError') throw new ZFightError(`did not load in ${timeout} ms. Raise --timeout.`);
    // The rest of the message repeats the URL, with its query string.
    const code = /net::(\w+)/.exec(error.message)?.[1] ?? firstLineOf(error).replaceAll(url, 'it');
    throw new ZFightError(`cannot be opened (${code}). Check the address, and that its server is running.`);
  });
  const status = response?.status() ?? 200;
  const remedy = status === 401 || status === 403 ? 'Log in with --headed.' : 'Check the address.';
  if (status >= 400) throw new HttpError(`the server answers with status ${status}. ${remedy}`);
}

class HttpError extends ZFightError {}

/** Returns the first thing that has gone wrong in the page, which may be why it draws nothing. */
function watchFaults(page: Page): () => string | undefined {
  let first: string | undefined;
  const note = (fault: string): void => {
    first ??= fault.replace(/\?\S+/g, '');
  };
  page.on('pageerror', (error) => note(`its script threw: ${firstLineOf(error)}`));
  page.on('requestfailed', (request) => note(`it could not load ${request.url().slice(0, 200)}`));
  page.on('response', (response) => {
    const { pathname } = new URL(response.url());
    if (response.status() >= 400 && pathname !== '/favicon.ico') note(`${pathname} has status ${response.status()}`);
  });
  return () => first;
}

async function waitUntil(page: Page, expression: string, timeout: number): Promise<void> {
  // Until the page's script has run, the expression's names may not exist.
  const guarded = `(() => { try { return ${expression}\n } catch { return false } })()`;
  const deadline = performance.now() + timeout;
  while (!(await page.evaluate(`Promise.resolve(${guarded}).then(Boolean, () => false)`).catch(() => false))) {
    if (performance.now() > deadline)
      throw new ZFightError('the --wait-for expression never came true. Check it, or raise --timeout.');
    await sleep(50);
  }
}

async function captureIn(browser: Browser, url: string, options: VisitOptions, renderer: Renderer): Promise<Capture[]> {
  const { size, waitFor, wait, timeout = CAPTURE_OPTIONS.timeout.default, whenReady } = options;
  const context = await browser.newContext({ viewport: { width: size[0], height: size[1] }, acceptDownloads: false });
  await context.addInitScript(recorderScript());
  const first = await context.newPage();
  const fault = watchFaults(first);
  watchRequests(first);
  const deadline = performance.now() + timeout + (wait ?? 0);
  await open(first, url, timeout).catch((error) => {
    if (!(whenReady && error instanceof HttpError)) throw error;
  });

  const choose = async (): Promise<boolean> => {
    if (waitFor !== undefined) await waitUntil(first, waitFor, timeout);
    if (wait !== undefined) await sleep(wait);
    return waitForFrame(first, deadline, waitFor === undefined && wait === undefined);
  };
  const closed = new Promise<never>((_, reject) => {
    const stop = (): void => reject(new ZFightError('the browser was closed before the frame was captured.'));
    browser.on('disconnected', stop);
    first.on('close', () => context.pages().length === 0 && stop());
  });
  const hung = 'the page does not answer. If it is only slow, raise --timeout.';
  const chosen = whenReady
    ? whenReady().then(() => true)
    : within(deadline - performance.now() + GRACE_MS, choose(), hung);
  const isSettled = await Promise.race([chosen, closed]);

  // A login may have led to another tab.
  const page = whenReady ? (context.pages().at(-1) ?? first) : first;
  const captures = await within(Math.max(timeout, LEAST_RECORDING_MS), capturePage(page, renderer, LATER), hung).catch(
    (error) => {
      throw error instanceof ZFightError && fault()
        ? new ZFightError(`${error.problem} In the page, ${fault()}`)
        : error;
    },
  );
  const unsettled = `${UNSETTLED} Choose the frame with --wait-for or --wait.`;
  return captures.map((own) => (isSettled ? own : { ...own, warnings: [...own.warnings, unsettled] }));
}

export async function captureAddress(
  address: PageAddress,
  options: VisitOptions,
  renderer: Renderer,
): Promise<Capture[]> {
  const browser = await launchBrowser(options);
  try {
    const site = address.folder === undefined ? undefined : await serve(address.folder, address.inputs);
    return await captureIn(browser, (site?.origin ?? '') + address.url, options, renderer).finally(site?.close);
  } catch (error) {
    throw error instanceof ZFightError ? new ZFightError(error.problem, { file: address.shown }) : error;
  } finally {
    await browser.close();
  }
}
