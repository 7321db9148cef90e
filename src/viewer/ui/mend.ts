import { download } from '../../formats/common/browser.js';
import { fileOfModel } from '../../formats/scene-file/scene.js';
import { byId, element, fill, onClick, setText } from '../dom.js';
import { Link } from '../link.js';
import { openSetup } from '../setup.js';
import type { PageStore } from '../store.js';
import type { MendOutcome } from '../worker/model.js';
import { paint } from './picture.js';

function placeNote({ name, source }: NonNullable<MendOutcome['result']>): string {
  if (name !== source.name) return `Downloaded ${name}. Unpack it beside the original, whose other files it uses.`;
  return `Downloaded ${name}.${source.resources.size > 0 ? ' Put it beside the original, whose other files it uses.' : ''}`;
}

function showOutcome(outcome: MendOutcome | undefined): void {
  const { lines = [], picture, result } = outcome ?? {};
  setText(byId('mend-verdict'), lines[0] ?? '');
  fill(
    byId('mend-report'),
    lines.slice(1).map((line) => element('p', { class: line.startsWith(' ') ? 'item' : '' }, line.trim())),
  );
  byId('mend-picture').hidden = !picture;
  if (picture) paint(byId('mend-picture'), picture);
  for (const id of ['mend-download', 'mend-show']) byId(id).hidden = !result;
  if (outcome) setText(byId('mend-status'), result ? placeNote(result) : 'Nothing was changed.');
}

/** Runs `fix` on the open model, in a worker that is ended if the dialog is closed first. */
export function offerMend(store: PageStore): void {
  const mender = new Link();
  const [dialog, status] = [byId<HTMLDialogElement>('mending'), byId('mend-status')];
  let result: MendOutcome['result'];
  const save = (): void => result && download(result.name, new Blob([result.bytes as Uint8Array<ArrayBuffer>]));
  mender.onProgress = ({ title }) => setText(status, `Working: ${title}…`);

  async function mend(): Promise<void> {
    const { setup, unit } = store.state;
    const { up, ignore } = setup.origin.overrides;
    const [source] = setup.origin.sources.values();
    result = undefined;
    showOutcome(undefined);
    setText(status, 'Working…');
    dialog.ariaBusy = 'true';
    dialog.showModal();
    try {
      const outcome = await mender.call('mend', source, { up, ignore, unit });
      result = outcome.result;
      showOutcome(outcome);
      save();
    } catch (error) {
      setText(status, `Not mended: ${(error as Error).message}`);
    }
    dialog.ariaBusy = 'false';
  }

  async function openResult({ source }: NonNullable<MendOutcome['result']>): Promise<void> {
    const { overrides, root } = store.state.setup.origin;
    const sources = new Map([[source.name, source]]);
    const models = await mender.call('import', sources);
    const file = fileOfModel(source.name);
    store.edit(() => openSetup({ path: source.name, file, sources, models, bare: true, overrides, root }));
    store.set({ pair: undefined, pixel: undefined });
    dialog.close();
  }

  onClick('mend', mend);
  onClick('mend-download', save);
  onClick('mend-show', () => result && openResult(result).catch((error) => store.fail(error)));
  onClick('mend-close', () => dialog.close());
  dialog.addEventListener('close', () => mender.stop());
}
