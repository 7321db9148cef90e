import { ENGINES } from '../../depth/engines.js';
import { STRATEGIES } from '../../depth/strategies/index.js';
import { ENGINE_NAMES } from '../../scene/engine-names.js';
import type { DepthSettings } from '../../scene/stage.js';
import { toDigits } from '../../words.js';
import { byId, element, fill, onClick, refill, setText } from '../dom.js';
import { chooseCamera, chooseEngine, openSetup, override, resetView, type Setup } from '../setup.js';
import type { PageStore } from '../store.js';

const DEPTH_CHOICES = {
  format: ['uint8', 'uint12', 'uint16', 'uint24', 'uint32', 'float32'],
  compare: ['less', 'less-equal'],
  clipRange: ['0..1', '-1..1'],
  arithmetic: ['float32', 'float64'],
  transform: ['separate', 'precomposed'],
} satisfies Partial<Record<keyof DepthSettings, string[]>>;
const SIZES = ['640x360', '960x540', '1280x720', '1920x1080'];

interface Menu {
  id: string;
  /** Values, or values with their labels. */
  choices(setup: Setup): readonly (string | [string, string])[];
  read(setup: Setup): string;
  write(setup: Setup, value: string): Setup;
}

const withOwn = (choices: string[], own: string): string[] => [...new Set([...choices, own])];

const MENUS: Menu[] = [
  ...(Object.keys(DEPTH_CHOICES) as (keyof typeof DEPTH_CHOICES)[]).map(
    (key): Menu => ({
      id: key,
      choices: ({ first }) => withOwn(DEPTH_CHOICES[key], first.depth[key]),
      read: ({ scene }) => scene.depth[key],
      write: (setup, value) => override(setup, { [key]: value }),
    }),
  ),
  {
    id: 'strategy',
    choices: () => STRATEGIES.map(({ name }) => name),
    read: ({ scene }) => scene.strategy.name,
    write: (setup, strategy) => override(setup, { strategy }),
  },
  {
    id: 'engine',
    choices: () => [['', 'none'], ...ENGINE_NAMES.map((name): [string, string] => [name, ENGINES[name].title])],
    read: ({ scene }) => scene.file.depth?.engine ?? '',
    write: (setup, engine) => chooseEngine(setup, engine || undefined),
  },
  {
    id: 'size',
    choices: ({ first }) => withOwn(SIZES, first.size.join('x')),
    read: ({ scene }) => scene.size.join('x'),
    write: (setup, size) => override(setup, { size }),
  },
  {
    id: 'camera',
    choices: ({ cameras }) => cameras.map(({ name }) => name),
    read: ({ cameraName }) => cameraName,
    write: chooseCamera,
  },
];

function showMenu(store: PageStore, menu: Menu): void {
  const select = byId<HTMLSelectElement>(menu.id);
  const optionOf = (choice: string | [string, string]): HTMLOptionElement =>
    typeof choice === 'string' ? new Option(choice, choice) : new Option(choice[1], choice[0]);
  const refresh = (): void => {
    const value = menu.read(store.state.setup);
    select.value = value;
    if (select.value !== value) select.add(new Option(value, value, false, true));
  };
  select.addEventListener('change', () => store.edit((setup) => menu.write(setup, select.value)) || refresh());
  store.watchSetup('first', (setup) => fill(select, menu.choices(setup).map(optionOf)));
  store.watch(({ setup }) => [setup.first, menu.read(setup)], refresh);
}

/** A field for one option of the strategy, such as the `c` of logarithmic depth. */
function optionField(store: PageStore, key: string, value: unknown): HTMLElement {
  const input = element('input', { 'data-key': key, spellcheck: 'false', autocomplete: 'off' });
  if (typeof value === 'boolean') Object.assign(input, { type: 'checkbox', checked: value });
  else Object.assign(input, { type: 'text', value: Array.isArray(value) ? value.join('/') : String(value) });
  if (Array.isArray(value)) input.placeholder = '10/1000';
  input.addEventListener('change', () => {
    const list = input.value.split('/').filter((item) => item.trim() !== '');
    const typed = typeof value === 'boolean' ? input.checked : Array.isArray(value) ? list : input.value;
    const edit = (setup: Setup): Setup =>
      override(setup, { strategy: { ...setup.scene.depth.strategy, [key]: typed } });
    input.ariaInvalid = String(!store.edit(edit));
  });
  return element('label', { class: 'field' }, key, input);
}

function showLens(store: PageStore): void {
  const field = byId<HTMLInputElement>('lens');
  field.addEventListener('change', () => {
    const key = store.state.setup.scene.camera.height === undefined ? 'fov' : 'height';
    field.ariaInvalid = String(!store.edit((setup) => override(setup, { camera: { [key]: field.value } })));
  });
  store.watchSetup('scene', (setup) => {
    const { fov, height } = setup.scene.camera;
    setText(byId('lens-name'), height === undefined ? 'Field of view' : 'View height');
    field.value = String(toDigits(height ?? fov, 6));
    field.ariaInvalid = 'false';
  });
}

/** The menus for the buffer and the camera. */
export function showSettings(store: PageStore): void {
  for (const menu of MENUS) showMenu(store, menu);
  showLens(store);
  store.watch(
    ({ setup }) => [JSON.stringify(setup.scene.depth.strategy)],
    ({ setup: { scene } }) => {
      const options = Object.entries(scene.strategy.defaults);
      refill(
        byId('strategy-options'),
        options.map(([key, preset]) => optionField(store, key, scene.depth.strategy[key] ?? preset)),
      );
    },
  );
  store.watchSetup('cameras', (setup) => byId('camera-field').toggleAttribute('hidden', setup.cameras.length < 2));
  onClick('reset', () => store.edit(({ origin }) => openSetup(origin)));
  onClick('reset-view', () => store.edit(resetView));
}
