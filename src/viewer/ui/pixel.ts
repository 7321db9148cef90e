import type { Scene } from '../../formats/scene-file/scene.js';
import type { Probe, ProbedFragment } from '../../render/pipeline/probe.js';
import { measure, toDigits } from '../../words.js';
import { byId, type Child, element, fill, numberCell } from '../dom.js';
import type { Link } from '../link.js';
import type { PageState, PageStore } from '../store.js';
import { CAUSES, COLUMNS, glossary, VERDICTS } from './glossary.js';
import { faceNoun } from './spots.js';

function sentenceOf({ verdict, counts, shown, intended }: Probe): Child[] {
  const clipped = counts.clipped && ' Its nearest surface is clipped.';
  if (verdict === 'empty') return ['Nothing is drawn here.', clipped];
  const should = intended !== null && intended !== shown ? [', and should show ', element('b', {}, intended)] : [];
  return ['Shows ', element('b', {}, shown ?? 'the background'), ...should, '.', clipped];
}

function rowOf(
  { object, triangle, distance, code, passed, steps, verdict }: ProbedFragment,
  { objects }: Scene,
): HTMLElement {
  const face = objects.find(({ name }) => name === object)?.mesh.faces?.[triangle] ?? triangle;
  return element(
    'tr',
    { 'data-verdict': verdict },
    element('th', { scope: 'row', title: object }, object),
    numberCell(String(face)),
    numberCell(String(toDigits(distance, 7))),
    numberCell(Number.isInteger(code) ? String(code) : code.toPrecision(9)),
    numberCell(steps === null ? '–' : Math.abs(steps) < 100 ? steps.toFixed(2) : measure(steps)),
    element('td', {}, passed ? 'pass' : 'fail'),
    element('td', { title: VERDICTS[verdict] }, verdict),
  );
}

function showHistory(probe: Probe | undefined, scene: Scene): void {
  byId('no-pixel').hidden = probe !== undefined;
  byId('history').hidden = probe === undefined;
  byId('pixel-at').textContent = probe?.at.join(', ') ?? '';
  if (!probe) return;
  const verdict = [probe.verdict.replace('-', ' '), probe.cause].filter(Boolean).join(': ');
  fill(byId('pixel-verdict'), [
    element('span', { class: 'badge', 'data-tone': probe.verdict }, verdict),
    ' ',
    ...sentenceOf(probe),
  ]);
  byId('fragments').hidden = probe.fragments.length === 0;
  fill(
    byId('fragment-rows'),
    probe.fragments.map((fragment) => rowOf(fragment, scene)),
  );
  const verdicts = probe.fragments.map((fragment) => fragment.verdict);
  fill(byId('pixel-words'), [
    ...glossary(VERDICTS, verdicts),
    ...glossary(CAUSES, probe.cause ? [probe.cause] : []),
    ...glossary(COLUMNS, probe.fragments.length > 0 ? ['code', 'steps'] : []),
  ]);
}

/** The chosen pixel, if the picture still has it. */
function pixelOf({ pixel, setup }: PageState): PageState['pixel'] {
  return pixel?.every((value, axis) => value < setup.scene.size[axis]) ? pixel : undefined;
}

/** The marker on the chosen pixel, and its history. */
export function showPixel(store: PageStore, link: Link): void {
  const marker = byId('marker');
  let latest = 0;
  store.watch(
    (state) => [pixelOf(state), state.shown?.setup.scene, state.moving],
    async (state) => {
      const pixel = pixelOf(state);
      const { scene } = state.setup;
      const request = ++latest;
      byId('face-noun').textContent = faceNoun(state);
      marker.hidden = !pixel;
      byId('pixel-panel').classList.toggle('stale', !!pixel && state.moving);
      if (!pixel) return showHistory(undefined, scene);
      marker.style.left = `${(100 * (pixel[0] + 0.5)) / scene.size[0]}%`;
      marker.style.top = `${(100 * (pixel[1] + 0.5)) / scene.size[1]}%`;
      if (state.moving) return;
      try {
        const probe = await link.about(scene).call('probe', ...pixel);
        if (request === latest) showHistory(probe, scene);
      } catch (error) {
        store.fail(error);
      }
    },
  );
}
