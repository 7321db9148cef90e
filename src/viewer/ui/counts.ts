import { COUNT_NAMES, type CountName } from '../../render/report/report.js';
import { countLabel, describeSetup, summarize } from '../../render/report/summary.js';
import { thousands, toDigits } from '../../words.js';
import { byId, element, fill, setText } from '../dom.js';
import type { PageState, PageStore } from '../store.js';

const MEANINGS: Record<CountName, string> = {
  covered: 'Pixels that have a surface',
  fighting: 'Pixels where the buffer cannot put two surfaces in their true order',
  wrong: 'Fighting pixels that show the wrong surface',
  atRisk: 'Pixels that fight here, or could on some GPU',
  visible: 'At-risk pixels whose two surfaces look unlike',
  seam: 'Pixels where two surfaces cross, which is no fault',
  clipped: 'Pixels that lost their nearest surface to the near or the far plane',
};

/** The counts and the verdict. A draft's counts are scaled up, and marked as estimates. */
export function showCounts(store: PageStore): void {
  const names = [...COUNT_NAMES.slice(1), COUNT_NAMES[0]];
  const cells = names.map((name) => element('dd', { id: `count-${name}` }, '–'));
  fill(
    byId('counts'),
    names.map((name, index) =>
      element('div', { title: MEANINGS[name] }, element('dt', {}, countLabel(name)), cells[index]),
    ),
  );

  store.watch(
    ({ shown }) => [shown?.picture.report],
    ({ shown }) => {
      if (!shown) return;
      const { scene } = shown.setup;
      const { report } = shown.picture;
      const scale = (scene.size[0] * scene.size[1]) / (report.size[0] * report.size[1]);
      names.forEach((name, index) => {
        const count = report.pixels[name];
        const estimate = `~${thousands(Math.round(toDigits(count * scale, 2)))}`;
        setText(cells[index], shown.draft ? estimate : thousands(count));
        cells[index].classList.toggle('zero', count === 0);
      });
      if (shown.draft) return;
      setText(byId('verdict'), summarize(report)[0]);
      setText(byId('setup'), describeSetup(report, scene.depth));
      const { fighting, atRisk } = report.pixels;
      byId('verdict').dataset.tone = fighting > 0 ? 'fighting' : atRisk > 0 ? 'at-risk' : 'clean';
    },
  );
}

/** The file's name, its description and its warnings. */
export function showSubject(store: PageStore): void {
  store.watch(
    ({ setup }) => [setup.origin, setup.scene.file.description],
    ({ setup: { origin, scene } }) => {
      document.title = `${scene.name} · zfight`;
      setText(byId('file-name'), origin.path);
      setText(byId('description'), scene.file.description ?? '');
    },
  );
  const warningsOf = ({ shown }: PageState): string[] =>
    shown ? [...shown.setup.scene.warnings, ...shown.picture.report.warnings] : [];
  store.watch(
    (state) => [JSON.stringify(warningsOf(state))],
    (state) =>
      fill(
        byId('warnings'),
        warningsOf(state).map((warning) => element('li', {}, warning)),
      ),
  );
}
