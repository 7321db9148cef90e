// Captures a page that is open in Playwright, for the command and for the matcher.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Page, Request } from 'playwright-core';
import { type Call, checked } from '../../capture/link.js';
import { type Obstacle, RECORDER_KEY, type Status, statusSchema } from '../../capture/protocol.js';
import { recordFrame } from '../../capture/record.js';
import { omissionsOf, type Unchecked } from '../../capture/unchecked.js';
import { messageOf, ZFightError } from '../../errors.js';
import type { Capture } from '../../formats/capture/format.js';
import type { Renderer } from '../../render/pipeline/renderer.js';
import { builtFile } from '../thread-pool.js';

/** The script that must run in a page before the page's own. */
export const recorderScript = (): { path: string } => ({ path: builtFile('recorder.js') });

const OBSTACLES: Record<Obstacle, string> = {
  webgl1:
    'the page draws with WebGL 1, which cannot be recorded. Have it ask for a "webgl2" context, or export its scene as glTF.',
  webgpu:
    "the page draws with WebGPU, which cannot be recorded. Use its engine's WebGL2 back end, or for three.js save the scene with zfight/three.",
  worker: 'the page hands its canvas to a worker, which the recorder cannot reach. Have it draw on the main thread.',
  lost: 'the page lost a WebGL context. Try a smaller --size.',
  refused: 'the browser gave the page no WebGL2 context. Update it, or name another with --browser.',
};

/** The first line of a browser's error, without the name of the call. */
export const firstLineOf = (error: unknown): string =>
  messageOf(error)
    .split('\n')[0]
    .replace(/^\w+\.\w+: (Error: )?/, '')
    .slice(0, 300);

function callIn(frame: Frame): Call {
  return (name, ...args) =>
    // As one text, since Playwright takes long over a large list.
    frame.evaluate(`globalThis[Symbol.for('${RECORDER_KEY}')]?.${name}(...${JSON.stringify(args)})`).catch((error) => {
      throw new ZFightError(`the page could not be recorded: ${firstLineOf(error)}`);
    });
}

/** For each of its frames that has the recorder. One that is being left has none. */
async function statusesOf(page: Page): Promise<[Frame, Status][]> {
  const answers = await Promise.all(
    page.frames().map(async (frame) => [frame, await callIn(frame)('status').catch(() => undefined)] as const),
  );
  return answers.flatMap(([frame, answer]) => (answer === undefined ? [] : [[frame, checked(statusSchema, answer)]]));
}

export const hasRecorder = async (page: Page): Promise<boolean> => (await statusesOf(page)).length > 0;

/** A request that lasts longer is a stream, and no sign of loading. */
const LONGEST_FETCH_MS = 8000;
const requests = new WeakMap<Page, Map<Request, number>>();

export function watchRequests(page: Page): void {
  const started = new Map<Request, number>();
  requests.set(page, started);
  page.on('request', (request) => started.set(request, performance.now()));
  page.on('requestfinished', (request) => started.delete(request));
  page.on('requestfailed', (request) => started.delete(request));
}

const isFetching = (page: Page): boolean =>
  [...(requests.get(page)?.values() ?? [])].some((time) => performance.now() - time < LONGEST_FETCH_MS);

export const UNSETTLED = 'the page was still loading when it was captured.';

const POLL_MS = 100;
/** A page has settled once it has made nothing on the GPU, and fetched nothing, for this long. */
const QUIET = { ms: 700, frames: 2 };
/** A page that streams never settles, and one that shows no depth may be a loading screen. */
const PATIENCE_MS = { streaming: 10_000, flat: 5000 };

/** Waits for a frame, and if `settles` for the page to stop loading. Returns whether it did so by the deadline. */
export async function waitForFrame(page: Page, deadline: number, settles: boolean): Promise<boolean> {
  let [activity, quietSince, drawnSince] = ['', performance.now(), Infinity];
  while (performance.now() < deadline && !page.isClosed()) {
    const statuses = (await statusesOf(page)).map(([, status]) => status);
    const now = performance.now();
    const hasDepth = statuses.some((status) => status.hasDepth);
    const latest = String(statuses.map((status) => [status.activity, status.hasFrame, status.obstacles]));
    if (latest !== activity || isFetching(page)) [activity, quietSince] = [latest, now];
    if (hasDepth) drawnSince = Math.min(drawnSince, now);
    const isQuiet = now - quietSince >= QUIET.ms && statuses.some(({ quietFrames }) => quietFrames >= QUIET.frames);
    if (hasDepth && (!settles || isQuiet)) return true;
    // A page that is quiet but has no frames is waiting for the GPU, and may have more to draw.
    if (now - drawnSince > PATIENCE_MS.streaming && now - quietSince < QUIET.ms) return false;
    const hasDrawn = statuses.some(({ hasFrame, obstacles }) => hasFrame || obstacles.length > 0);
    if (!hasDepth && hasDrawn && now - quietSince > PATIENCE_MS.flat) return true;
    await sleep(POLL_MS);
  }
  return false;
}

function nothingChecked(statuses: Status[], reasons: string[], remedy: string): ZFightError {
  if (reasons.length > 0) return new ZFightError(`nothing could be checked: ${reasons.join(' ')}`);
  const later = `Does its scene come later? ${remedy}`;
  if (statuses.some(({ hasFrame }) => hasFrame))
    return new ZFightError(
      `nothing could be checked: no draw in the page's last frame both writes and tests depth. ${later}`,
    );
  const what = statuses.some(({ hasContext }) => hasContext)
    ? 'has a WebGL2 canvas, but never drew on it'
    : 'never drew with WebGL2';
  return new ZFightError(`the page ${what}. ${later}`);
}

/** One capture for each view in the page's last frame. Each lists all that could not be checked. `remedy` says how to wait. */
export async function capturePage(page: Page, renderer: Renderer, remedy = ''): Promise<Capture[]> {
  const statuses = await statusesOf(page);
  const captures: Capture[] = [];
  let unchecked: Unchecked[] = [];
  for (const [frame] of statuses.filter(([, { hasFrame }]) => hasFrame)) {
    const recording = await recordFrame(callIn(frame), renderer);
    captures.push(...recording.captures);
    unchecked = unchecked.concat(recording.unchecked);
  }
  const obstacles = [...new Set(statuses.flatMap(([, status]) => status.obstacles))].map((own) => OBSTACLES[own]);
  const omissions = omissionsOf(unchecked);
  if (captures.length === 0)
    throw nothingChecked(
      statuses.map(([, status]) => status),
      [...obstacles, ...omissions.map(({ message }) => message)],
      remedy,
    );
  const canvases = obstacles.map((reason) => ({
    kind: 'triangles' as const,
    message: `a canvas is not checked: ${reason}`,
  }));
  return captures.map((capture) => ({ ...capture, omissions: [...canvases, ...omissions] }));
}
