import { Link } from './link.js';
import type { PageState, PageStore } from './store.js';

/** While the scene moves, the size is divided by one of these, so that a frame comes at least every `FRAME_MS`. */
const SHRINKS = [1, 1.5, 2, 3, 4];
const FRAME_MS = 30;
/** The most triangles for which a second worker's copy of the scene is worth its memory. */
const MOST_TWINNED = 500_000;
const FLICKER_MS = 125;
/** Under three changes a second, for readers who ask for reduced motion. */
const CALM_FLICKER_MS = 500;

/** The index into `SHRINKS` for the next frame of a move, from the time that the last one took. */
function nextLevel(level: number, tookMs: number, workers: number): number {
  const slowMs = FRAME_MS * workers;
  if (tookMs > slowMs) return Math.min(level + 1, SHRINKS.length - 1);
  const growth = level > 0 ? SHRINKS[level] / SHRINKS[level - 1] : Infinity;
  return tookMs * growth * growth < slowMs ? level - 1 : level;
}

/** Keeps the picture up with the state. States that pass while the workers are busy are skipped. */
export function startPainter(store: PageStore, link: Link, onBusy: (busy: boolean) => void): void {
  // While the scene keeps changing, a second worker draws every other frame.
  const lanes = navigator.hardwareConcurrency > 1 ? [link, new Link()] : [link];
  const drawing = new Set<Link>();
  let begun = { number: 0, wanted: [] as unknown[], draft: false };
  let lastShown = 0;
  let level = 0;
  let flickerStep = 0;
  let timer: ReturnType<typeof setInterval> | undefined;

  const wanted = ({ setup, view, wipe, pair }: PageState): unknown[] => [setup.scene, view, wipe, pair, flickerStep];

  function isBegun(state: PageState): boolean {
    return wanted(state).every((value, index) => value === begun.wanted[index]) && (state.moving || !begun.draft);
  }

  async function drawOn(lane: Link): Promise<Partial<PageState>> {
    const { setup, view, wipe, pair, moving, shown } = store.state;
    const isNew = setup.scene !== shown?.setup.scene || shown.draft;
    const shrink = isNew && moving ? SHRINKS[level] : 1;
    const step = isNew ? 0 : flickerStep;
    const [number, startLevel, start] = [begun.number + 1, level, performance.now()];
    begun = { number, wanted: wanted(store.state), draft: shrink > 1 };
    try {
      const picture = await lane.about(setup.scene).call('draw', { view, wipe, pair, shrink, flickerStep: step });
      if (number < lastShown) return {};
      lastShown = number;
      if (isNew && moving) level = nextLevel(startLevel, performance.now() - start, lanes.length);
      // The flicker changes the picture alone: the counts, pairs and probes stay those of the scene's own camera.
      if (step > 0 && shown) return { shown: { ...shown, picture: { ...picture, report: shown.picture.report } } };
      return { shown: { setup, picture, draft: shrink > 1 } };
    } catch (error) {
      if (setup.scene !== store.state.setup.scene) return {};
      store.fail(error);
      // Some faults show only in drawing, such as logarithmic depth under an orthographic camera.
      return { setup: store.state.shown?.setup ?? setup, playing: false };
    }
  }

  async function pump(): Promise<void> {
    const { state } = store;
    if (isBegun(state)) return onBusy(drawing.size > 0 || begun.draft);
    const lane = lanes.find((each) => !drawing.has(each));
    const helps =
      state.setup.scene !== begun.wanted[0] && (state.shown?.picture.report.triangles ?? Infinity) <= MOST_TWINNED;
    if (!lane || (lane !== link && !helps)) return;
    drawing.add(lane);
    onBusy(true);
    const outcome = await drawOn(lane);
    drawing.delete(lane);
    store.set(outcome);
    pump();
  }

  store.watchKeys(['playing'], ({ playing }) => {
    clearInterval(timer);
    flickerStep = 0;
    const step = (): void => {
      if (drawing.size === 0) flickerStep++;
      pump();
    };
    const calm = matchMedia('(prefers-reduced-motion: reduce)').matches;
    if (playing) timer = setInterval(step, calm ? CALM_FLICKER_MS : FLICKER_MS);
  });
  // This watcher comes first, so the worker starts on the next frame before the page shows the last.
  store.watch((state) => [...wanted(state), state.moving, state.shown], pump);
}
