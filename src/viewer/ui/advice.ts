import type { Advice, Cure, Diagnosis } from '../../advise/advice.js';
import { counted, thousands } from '../../words.js';
import { button, byId, type Child, element, muted, onClick, refill, setText } from '../dom.js';
import { Link } from '../link.js';
import { applyFix } from '../setup.js';
import type { PageStore } from '../store.js';

/** The scene must rest this long before a search starts, which would otherwise take a core from drawing. */
const REST_MS = 500;
const CAUSES_SHOWN = 1;

function folded(summary: string, items: Child[][]): Child {
  const list = element('ul', {}, ...items.map((item) => element('li', {}, ...item)));
  return items.length > 0 && element('details', {}, element('summary', {}, summary), list);
}

const sentencesOf = (causes: Diagnosis[]): Child[][] => causes.map(({ sentence }) => [sentence]);

function cardOf(store: PageStore, { title, pixels, code, scene, caveat }: Cure): HTMLElement {
  const apply = (): void => {
    if (store.edit((setup) => applyFix(setup, title, scene))) byId('undo').focus();
  };
  const left = `${thousands(pixels.fighting)} fighting, ${thousands(pixels.atRisk)} at risk`;
  return element(
    'div',
    { class: 'fix' },
    element(
      'p',
      {},
      title,
      muted('span', pixels.atRisk > 0 ? ` Leaves ${left}.` : ' Proved for this view alone.'),
      caveat ? muted('span', ` ${caveat}`) : false,
    ),
    button({ 'aria-label': `Apply: ${title}` }, apply, 'Apply'),
    code.length > 0 && element('pre', {}, element('code', {}, code.join('\n'))),
  );
}

function contentOf(store: PageStore, advice: Advice): Child[] {
  const { pixels, causes, fixes, nearFixes, closest, remains, noHelp, lookAlikes, complete, clipping } = advice;
  const labelled = (label: string, text: string): Child[] => [element('b', {}, label), `: ${text}`];
  const others = causes.slice(CAUSES_SHOWN);
  return [
    pixels.atRisk === 0 && muted('p', 'Nothing to fix in this view.'),
    ...causes.slice(0, CAUSES_SHOWN).map(({ sentence }) => element('p', {}, sentence)),
    clipping ? muted('p', clipping.sentence) : false,
    pixels.atRisk > 0 && fixes.length === 0 && muted('p', 'No change that was tried clears every pixel.'),
    ...[...fixes, ...(closest ? [closest] : []), ...nearFixes].map((fix) => cardOf(store, fix)),
    fixes.length > 0 &&
      muted('p', 'Each was drawn from this camera. Other views were not tried: zfight advise tries those of the file.'),
    pixels.atRisk > 0 && !complete && muted('p', 'The search ended before it had tried every remedy.'),
    folded(counted(others.length, 'more cause'), sentencesOf(others)),
    folded('What remains', sentencesOf(remains)),
    folded(
      'What will not help',
      noHelp.map(({ title, reason }) => labelled(title, reason)),
    ),
    folded(
      'Still seeing stripes?',
      lookAlikes.map(({ name, sentence }) => labelled(name, sentence)),
    ),
  ];
}

function showApplied(store: PageStore): void {
  onClick('undo', () => store.edit((setup) => setup.fix?.before ?? setup));
  store.watchSetup('fix', (setup) => {
    byId('applied').hidden = !setup.fix;
    byId('applied-title').textContent = setup.fix?.title ?? '';
  });
}

/** The advice. Its search has a worker of its own, which is ended when the scene changes. */
export function showAdvice(store: PageStore): void {
  const adviser = new Link();
  const body = byId('advice');
  let timer: ReturnType<typeof setTimeout> | undefined;

  function setBusy(busy: boolean): void {
    byId('advice-panel').ariaBusy = String(busy);
    setText(byId('advice-status'), busy ? 'searching…' : '');
    // Fixes for an earlier scene would bring that scene back.
    body.inert = busy;
    body.classList.toggle('stale', busy);
  }

  async function search(): Promise<void> {
    try {
      refill(body, contentOf(store, await adviser.about(store.state.setup.scene).call('advise')));
    } catch (error) {
      refill(body, [muted('p', `No advice: ${(error as Error).message}`)]);
    }
    setBusy(false);
  }

  adviser.onProgress = ({ share }) => {
    byId('advice-status').textContent = `searching… ${Math.round(100 * share)}%`;
  };
  store.watch(
    ({ setup, shown }) => [setup.scene, shown?.setup.scene === setup.scene && !shown.draft],
    ({ setup, shown }) => {
      clearTimeout(timer);
      if (adviser.busy) adviser.stop();
      setBusy(true);
      if (shown?.setup.scene === setup.scene && !shown.draft) timer = setTimeout(search, REST_MS);
    },
  );
  showApplied(store);
}
