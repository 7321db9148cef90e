import type { Scene } from '../../formats/scene-file/scene.js';
import { type PlotCurve, plotSteps } from '../../picture/plot.js';
import { byId, unhurried } from '../dom.js';
import { isPair, pairLabel } from '../pair-names.js';
import type { PageStore } from '../store.js';
import { togglePair } from './pairs.js';

const MOST_POINTS = 40;
const HEIGHT = 268;

/** Step size against distance, with the pairs on it and, once it differs, the curve of the scene as it was opened. */
export function showPlot(store: PageStore): void {
  const holder = byId('plot');
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const opening = new WeakMap<Scene, PlotCurve>();

  function draw(): void {
    const { shown, pair: chosen } = store.state;
    if (!shown || holder.clientWidth === 0) return;
    const { scene, first } = shown.setup;
    const { steps, report } = shown.picture;
    const before = opening.get(first) ?? { label: 'as opened', steps };
    opening.set(first, before);
    const now = { label: `${scene.depth.format} ${scene.strategy.name}`, steps };
    const curves = JSON.stringify(before.steps) === JSON.stringify(steps) ? [now] : [now, before];
    // The first point alone keeps its caption.
    const pairs = report.pairs.toSorted((a, b) => +isPair(b, chosen) - +isPair(a, chosen)).slice(0, MOST_POINTS);
    const points = pairs.map((pair) => ({ label: pairLabel(pair), distance: pair.distance, gap: pair.gap }));
    const svg = plotSteps(curves, {
      points,
      theme: dark.matches ? 'dark' : 'light',
      width: holder.clientWidth,
      height: HEIGHT,
    });
    holder.replaceChildren(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
    holder.classList.toggle('has-chosen', pairs.length > 0 && isPair(pairs[0], chosen));
    const captioned = holder.querySelector('[data-point="0"]');
    // Last, to lie over the others.
    captioned?.parentNode?.append(captioned);
    if (shown.draft) return;
    holder.querySelectorAll<SVGElement>('[data-point]').forEach((point) => {
      point.addEventListener('click', () => togglePair(store, pairs[Number(point.dataset.point)]));
    });
  }

  const redraw = unhurried(draw);
  store.watch(({ shown, pair }) => [shown?.picture.report, pair], redraw);
  dark.addEventListener('change', redraw);
  addEventListener('resize', redraw);
}
