import { download } from '../../formats/common/browser.js';
import { baseName } from '../../formats/common/source.js';
import { formatSceneFile } from '../../formats/scene-file/save-scene.js';
import { modelKey } from '../../formats/scene-file/scene.js';
import { keySource, withSource } from '../../formats/scene-file/source.js';
import { commandFor, type FrameCommand, savedName } from '../command.js';
import { byId, onClick, unhurried } from '../dom.js';
import { Link } from '../link.js';
import { openSetup } from '../setup.js';
import type { PageStore } from '../store.js';

async function open(store: PageStore, reader: Link, files: File[]): Promise<void> {
  if (files.length === 0) return;
  const { models: loaded, sources: held } = store.state.setup.origin;
  reader.stop();
  store.set({ notice: { text: `Reading ${files.map(({ name }) => name).join(', ')}…`, kind: 'progress' } });
  try {
    const read = await reader.call('read', files, [...loaded.keys()]);
    const keys = read.file.objects.flatMap((entry) => ('model' in entry ? [modelKey(entry)] : []));
    const reused = [...loaded].filter(([key]) => keys.includes(key) && !read.models.has(key));
    const file = withSource(read.file, keySource(read.path));
    const sources = new Map([...read.sources, ...[...held].filter(([key]) => reused.some(([own]) => own === key))]);
    if (!store.edit(() => openSetup({ ...read, file, sources, models: new Map([...read.models, ...reused]) }))) return;
    store.set({ pair: undefined, pixel: undefined, playing: false });
    document.querySelector('dialog')?.close();
    if (reused.length > 0)
      store.tell(`Using the models that were already open: ${reused.map(([key]) => key).join(', ')}.`);
  } catch (error) {
    store.fail(error);
  } finally {
    reader.stop();
  }
}

/** Opens files that are dropped on the page or picked with the button. */
export function acceptFiles(store: PageStore): void {
  const reader = new Link();
  const picker = byId<HTMLInputElement>('picker');
  onClick('open', () => picker.click());
  picker.addEventListener('change', () => {
    open(store, reader, [...(picker.files ?? [])]);
    picker.value = '';
  });

  const hover = (event: DragEvent, over: boolean): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    byId('drop-hint').hidden = !over;
  };
  addEventListener('dragover', (event) => hover(event, true));
  addEventListener('dragleave', (event) => hover(event, event.relatedTarget !== null));
  addEventListener('drop', (event) => {
    hover(event, false);
    open(store, reader, [...(event.dataTransfer?.files ?? [])]);
  });
}

function showCommand(store: PageStore): FrameCommand {
  const { setup, view } = store.state;
  const command = commandFor(setup.origin, setup.scene, view, setup.cameraName);
  const beside = `beside ${baseName(setup.origin.path)}`;
  Object.assign(byId('command'), { textContent: command.text, title: command.text });
  byId('command-note').textContent = command.needs ? `No flags give this frame. Save the scene ${beside} first.` : '';
  return command;
}

async function copyCommand(store: PageStore): Promise<void> {
  const { text, needs } = showCommand(store);
  try {
    await navigator.clipboard.writeText(text);
    store.tell(needs ? `Command copied. It reads ${needs}, which Save scene writes.` : 'Command copied.');
  } catch {
    getSelection()?.selectAllChildren(byId('command'));
    store.tell('The browser keeps the clipboard closed. The command is selected, ready to copy by hand.');
  }
}

/** The ways out of the page: a PNG, a scene file and a command. */
export function offerExports(store: PageStore, link: Link): void {
  onClick('save-png', () => {
    const { setup, view } = store.state;
    const name = `${setup.scene.name}${view === 'color' ? '' : `-${view}`}.png`;
    const png = link.about(setup.scene).call('png', view);
    png.then((blob) => download(name, blob)).catch((error) => store.fail(error));
  });
  onClick('save-scene', () => {
    const { scene } = store.state.setup;
    download(savedName(scene), new Blob([formatSceneFile(scene.file)], { type: 'application/json' }));
  });
  onClick('copy', () => copyCommand(store));
  store.watchKeys(
    ['setup', 'view', 'moving'],
    unhurried(() => store.state.moving || showCommand(store)),
  );
}
