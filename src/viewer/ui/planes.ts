import type { Scene } from '../../formats/scene-file/scene.js';
import { clamp, log10 } from '../../geometry/math.js';
import { toDigits } from '../../words.js';
import { byId } from '../dom.js';
import { distancesOf, override, setFitted } from '../setup.js';
import type { PageStore } from '../store.js';

type PlaneName = 'near' | 'far';

/** In powers of ten. */
const SLIDER_STEP = 0.05;
/** A slider keeps its plane this factor away from the other one. */
const CLEARANCE = 1.1;

const twoDigits = (value: number): number => toDigits(value, 2);

/** The powers of ten that a slider spans: round the scene's own depth, and taking in the plane as it was opened. */
function spanOf(scene: Scene, plane: PlaneName): [number, number] {
  const { farthest } = distancesOf(scene);
  const depth = Math.ceil(log10(farthest > 0 ? farthest : 1000));
  const own = scene.camera[plane];
  const power = own > 0 && own < Infinity ? log10(own) : depth;
  const [below, above] = plane === 'near' ? [5, 0] : [2, 4];
  return [Math.min(depth - below, Math.floor(power) - 1), Math.max(depth + above, Math.ceil(power) + 1)];
}

/** What a slider's place means. The far one ends in infinity, where the camera allows that. */
function distanceAt(slider: HTMLInputElement, plane: PlaneName, { camera }: Scene): number {
  const distance = twoDigits(10 ** slider.valueAsNumber);
  if (plane === 'near') return Math.min(distance, twoDigits(Math.min(camera.far / CLEARANCE, camera.far * CLEARANCE)));
  const endless = slider.valueAsNumber >= Number(slider.max) && camera.height === undefined;
  return endless ? Infinity : Math.max(distance, twoDigits(camera.near * CLEARANCE));
}

function showPlane(store: PageStore, plane: PlaneName): void {
  const [slider, field] = [byId<HTMLInputElement>(`${plane}-slider`), byId<HTMLInputElement>(plane)];
  slider.step = String(SLIDER_STEP);
  slider.addEventListener('input', () => {
    store.edit((setup) => override(setup, { [plane]: distanceAt(slider, plane, setup.scene) }), true);
  });
  field.addEventListener('change', () => {
    field.ariaInvalid = String(!store.edit((setup) => override(setup, { [plane]: field.value })));
  });

  store.watchSetup('first', (setup) => {
    [slider.min, slider.max] = spanOf(setup.first, plane).map(String);
  });
  store.watchSetup('scene', (setup) => {
    const distance = setup.scene.camera[plane];
    const [least, most] = [Number(slider.min), Number(slider.max)];
    field.value = distance === Infinity ? 'infinity' : String(toDigits(distance, 7));
    field.ariaInvalid = 'false';
    slider.ariaValueText = field.value;
    slider.valueAsNumber = distance === Infinity ? most : distance > 0 ? clamp(log10(distance), least, most) : least;
    slider.style.setProperty('--filled', `${(100 * (slider.valueAsNumber - least)) / (most - least)}%`);
  });
}

/** Near and far: a logarithmic slider and a typed value for each. */
export function showPlanes(store: PageStore): void {
  showPlane(store, 'near');
  showPlane(store, 'far');
  const box = byId<HTMLInputElement>('fitted');
  box.addEventListener('change', () => store.edit((setup) => setFitted(setup, box.checked)));
  store.watchKeys(['setup'], ({ setup }) => {
    box.checked = setup.fitted;
  });
}
