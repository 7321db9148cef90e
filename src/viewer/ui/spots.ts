import { UNITS, type Unit } from '../../options/kinds.js';
import { GRADE_COLORS } from '../../scan/markers.js';
import { areaWords, causeLines, pairWords } from '../../scan/summary.js';
import { counted, thousands } from '../../words.js';
import { button, byId, type Child, cssOf, element, fill, muted, refill, setText, swatch } from '../dom.js';
import { Link } from '../link.js';
import { visit } from '../setup.js';
import type { PageState, PageStore } from '../store.js';
import type { ListedSpot } from '../worker/model.js';
import { fly } from './fly.js';
import { FACE_COLORS } from './overlay.js';

const FACES_SHOWN = 24;
const SEEN_WORDS = { outside: 'outside', inside: 'indoors', underneath: 'underneath' };

function chooseSpot(store: PageStore, spot: ListedSpot): void {
  const from = store.state.setup;
  store.set({ spot, pair: undefined, pixel: undefined });
  fly(store, from, (share) => visit(from, spot.camera, share));
}

export function faceNoun({ setup: { origin } }: PageState): string {
  const [model] = origin.models.values();
  return (origin.bare && model.faceNoun) || 'face';
}

function detailsOf({ spot }: ListedSpot, noun: string): HTMLElement {
  const facesOf = (numbers: number[], side: number): Child => {
    const more = numbers.length > FACES_SHOWN ? ` and ${thousands(numbers.length - FACES_SHOWN)} more` : '';
    const list = `${noun}${numbers.length > 1 ? 's' : ''} ${numbers.slice(0, FACES_SHOWN).join(', ')}${more}`;
    return element('p', {}, swatch(FACE_COLORS[side]), `${spot.objects[side]}: ${list}`);
  };
  const causes = causeLines(spot).map((line) => muted('p', line));
  return element('div', { class: 'faces' }, ...spot.faces.map(facesOf), ...causes);
}

function itemOf(store: PageStore, listed: ListedSpot): HTMLElement {
  const { spot, repeats } = listed;
  const chosen = store.state.spot === listed;
  const facts = [areaWords(spot.area), spot.grade, SEEN_WORDS[spot.seen], repeats > 0 && `${repeats + 1} copies`];
  const number = element('b', { class: 'number-badge' }, String(spot.fault));
  number.style.borderColor = cssOf(GRADE_COLORS[spot.grade]);
  const choose = button(
    { 'aria-pressed': String(chosen), 'data-key': `spot ${spot.fault}` },
    () => chooseSpot(store, listed),
    number,
    element('span', {}, pairWords(spot), muted('span', facts.filter(Boolean).join(' · '))),
  );
  return element('li', { class: chosen ? 'chosen' : '' }, choose, chosen && detailsOf(listed, faceNoun(store.state)));
}

function showList(store: PageStore): void {
  store.watchKeys(['spotList', 'spot'], ({ spotList }) => {
    refill(byId('spots'), spotList?.listed.map((listed) => itemOf(store, listed)) ?? []);
    byId('spots').querySelector('.chosen')?.scrollIntoView({ block: 'nearest' });
    byId('mend').hidden = !spotList?.plain;
    const rest = spotList?.rest ? `Not listed: ${counted(spotList.rest, 'more spot')}.` : '';
    setText(byId('spots-rest'), rest);
  });
}

/** The spots of a model on its own. The scan has a worker of its own, which is ended when another file is opened. */
export function showSpots(store: PageStore): void {
  const scanner = new Link();
  const [panel, status, units] = [byId('spots-panel'), byId('spots-status'), byId<HTMLSelectElement>('unit')];
  fill(
    units,
    Object.keys(UNITS).map((unit) => element('option', {}, unit)),
  );
  units.addEventListener('change', () => store.set({ unit: units.value as Unit }));
  scanner.onProgress = ({ share }) => setText(status, `scanning… ${Math.round(100 * share)}%`);

  async function scan({ setup, unit }: PageState): Promise<void> {
    scanner.stop();
    units.value = unit;
    panel.hidden = !setup.origin.bare;
    panel.ariaBusy = String(setup.origin.bare);
    setText(status, 'scanning…');
    store.set({ spotList: undefined, spot: undefined });
    if (!setup.origin.bare) return;
    try {
      const spotList = await scanner.about(setup.first).call('spotList', unit);
      setText(status, spotList.plain > 0 ? `${thousands(spotList.plain)} plain to see` : 'none is plain to see');
      store.set({ spotList });
    } catch (error) {
      setText(status, `not scanned: ${(error as Error).message}`);
    }
    panel.ariaBusy = 'false';
    scanner.stop();
  }
  showList(store);
  store.watch(({ setup, unit }) => [setup.first, unit], scan);
}
