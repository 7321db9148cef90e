import { clamp } from '../../geometry/math.js';
import { markOfPair } from '../../picture/marked.js';
import { LEGEND } from '../../picture/views.js';
import { pairName } from '../../render/pipeline/flicker.js';
import type { Pair } from '../../render/report/report.js';
import { describePair, PAIRS_SHOWN } from '../../render/report/summary.js';
import { measure, thousands } from '../../words.js';
import { button, byId, element, fill, muted, numberCell, refill, swatch, unhurried } from '../dom.js';
import type { Link } from '../link.js';
import { closeUp } from '../orbit.js';
import { isPair, pairLabel } from '../pair-names.js';
import { moveCamera } from '../setup.js';
import type { PageStore } from '../store.js';
import { fly } from './fly.js';
import { CAUSES, glossary } from './glossary.js';
import { ringsPairs } from './overlay.js';

const MOST_ROWS = 100;
/** A close-up leaves this much room round a pair, and magnifies at most eight times. */
const ROOM = 1.4;
const LEAST_SCALE = 1 / 8;

/** Marks a pair and probes its worst pixel, or unmarks it. */
export function togglePair(store: PageStore, pair: Pair): void {
  if (isPair(pair, store.state.pair)) store.set({ pair: undefined, pixel: undefined });
  else store.set({ pair: [pair.front, pair.back], pixel: pair.at });
}

async function flyTo(store: PageStore, link: Link, pair: Pair): Promise<void> {
  const from = store.state.setup;
  store.set({ pair: [pair.front, pair.back], pixel: undefined, spot: undefined });
  const scale = clamp(ROOM * (await link.about(from.scene).call('extent', pair)), LEAST_SCALE, 1);
  await fly(store, from, (share) => moveCamera(from, closeUp(from.scene, pair.at, pair.distance, scale, share)));
}

function rowOf(store: PageStore, link: Link, pair: Pair, index: number): HTMLElement {
  const { view } = store.state;
  const ringed = view === 'marked' && ringsPairs(store.state) && index < PAIRS_SHOWN;
  const { color } = view === 'marked' ? markOfPair(pair) : LEGEND[pair.fighting > 0 ? pair.cause : 'atRisk'];
  const chosen = isPair(pair, store.state.pair);
  const back = pair.front === pair.back ? 'itself' : pair.back;
  const key = pairName(pair.front, pair.back);
  const mark = button(
    { class: 'pair-name', 'aria-pressed': String(chosen), 'data-key': key, title: describePair(pair) },
    () => togglePair(store, pair),
    ringed && element('b', { 'aria-hidden': 'true' }, `${index + 1} `),
    pair.front,
    muted('span', ' and '),
    back,
  );
  const flyButton = button(
    { class: 'quiet', 'aria-label': `Fly to ${pairLabel(pair)}`, 'data-key': `fly ${key}` },
    () => flyTo(store, link, pair).catch((error) => store.fail(error)),
    'Fly to',
  );
  const row = element(
    'tr',
    { class: chosen ? 'chosen' : '' },
    element('th', { scope: 'row' }, mark),
    element('td', { class: 'wide', title: CAUSES[pair.cause] }, swatch(color), pair.cause),
    numberCell(thousands(pair.fighting)),
    numberCell(thousands(pair.atRisk), 'wide'),
    numberCell(pair.cause === 'coplanar' ? '0' : measure(pair.gap), 'wide'),
    numberCell(measure(pair.distance), 'wider'),
    element('td', {}, flyButton),
  );
  row.addEventListener('click', ({ target }) => (target as Element).closest('button') || togglePair(store, pair));
  return row;
}

/** The table of pairs. It waits for frames of full size, since a draft's pixels are not the scene's. */
export function showPairs(store: PageStore, link: Link): void {
  const refresh = (): void => {
    const { shown } = store.state;
    if (!shown) return;
    byId('pairs-panel').classList.toggle('stale', shown.draft);
    if (shown.draft) return;
    const { pairs } = shown.picture.report;
    const listed = pairs.length > MOST_ROWS ? `the worst ${MOST_ROWS} of ` : '';
    byId('pair-count').textContent = pairs.length > 0 ? listed + thousands(pairs.length) : '';
    byId('pairs').hidden = pairs.length === 0;
    byId('no-pairs').hidden = pairs.length > 0;
    refill(
      byId('pair-rows'),
      pairs.slice(0, MOST_ROWS).map((pair, index) => rowOf(store, link, pair, index)),
    );
    const causes = pairs.map(({ cause }) => cause);
    fill(byId('pair-words'), glossary(CAUSES, causes));
  };
  store.watch(({ shown, pair, view, spotList }) => [shown?.picture.report, pair, view, spotList], unhurried(refresh));
}
