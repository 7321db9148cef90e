import type { Scene } from '../../formats/scene-file/scene.js';
import { clamp, exp } from '../../geometry/math.js';
import { VIEW_NAMES } from '../../picture/options.js';
import type { ScreenPoint } from '../../picture/ring.js';
import type { CameraEntry } from '../../scene/schema.js';
import { byId } from '../dom.js';
import { orbit, pan, zoom } from '../orbit.js';
import { moveCamera } from '../setup.js';
import type { PageStore } from '../store.js';

type Move = (scene: Scene, focus: number | undefined) => CameraEntry;

/** A press that strays fewer screen pixels than this is a click. */
const CLICK_SLOP = 4;
/** A drag over the picture's height orbits by this many fields of view, so that a close-up turns gently. */
const DRAG_FIELDS = 2;
const KEY_STEP = 0.025;
const KEY_ZOOM = 1.1;
const WHEEL_RATE = 0.0015;
const ARROWS: Record<string, ScreenPoint> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function move(store: PageStore, how: Move, moving: boolean): void {
  store.edit((setup) => moveCamera(setup, how(setup.scene, store.state.shown?.picture.focus)), moving);
}

/** The scene follows a drag of so many heights of the picture, to the right and down. */
function drag(x: number, y: number, pans: boolean): Move {
  return (scene, focus) => {
    const degrees = DRAG_FIELDS * scene.camera.fov;
    return pans ? pan(scene, focus, -x, y) : orbit(scene, focus, -x * degrees, y * degrees);
  };
}

function probeAt(store: PageStore, point: ScreenPoint): void {
  const { size } = store.state.setup.scene;
  store.set({ pixel: point.map((value, axis) => clamp(Math.floor(value), 0, size[axis] - 1)) as [number, number] });
}

function followPointers(store: PageStore, canvas: HTMLElement): void {
  const pointers = new Map<number, ScreenPoint>();
  const apart = (a: ScreenPoint, b: ScreenPoint): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  let dragging = false;

  canvas.addEventListener('pointerdown', ({ pointerId, clientX, clientY, button }) => {
    canvas.setPointerCapture(pointerId);
    pointers.set(pointerId, [clientX, clientY]);
    dragging = pointers.size > 1 || button !== 0;
  });
  canvas.addEventListener('pointermove', ({ pointerId, clientX, clientY, shiftKey, buttons }) => {
    const [from, to] = [pointers.get(pointerId), [clientX, clientY] as ScreenPoint];
    if (!from || (!dragging && apart(from, to) < CLICK_SLOP)) return;
    dragging = true;
    pointers.set(pointerId, to);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    const unit = canvas.clientHeight * pointers.size;
    move(store, drag((to[0] - from[0]) / unit, (to[1] - from[1]) / unit, shiftKey || buttons > 1 || !!other), true);
    const pinch = other && Math.max(apart(from, other), 1) / Math.max(apart(to, other), 1);
    if (pinch) move(store, (scene, focus) => zoom(scene, focus, pinch), true);
  });
  canvas.addEventListener('pointerup', ({ pointerId, clientX, clientY }) => {
    if (!pointers.delete(pointerId) || dragging) return;
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const { size } = store.state.setup.scene;
    probeAt(store, [((clientX - left) / width) * size[0], ((clientY - top) / height) * size[1]]);
  });
  canvas.addEventListener('pointercancel', ({ pointerId }) => pointers.delete(pointerId));
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    move(store, (scene, focus) => zoom(scene, focus, exp(WHEEL_RATE * clamp(pixels, -300, 300))), true);
  };
  canvas.addEventListener('wheel', onWheel, { passive: false });
}

function followKeys(store: PageStore, canvas: HTMLElement): void {
  let probing = false;
  const setProbing = (value: boolean): void => {
    probing = value;
    byId('frame').classList.toggle('probing', value);
  };

  /** Returns whether the key has a meaning. */
  function press({ key, shiftKey, repeat }: KeyboardEvent): boolean {
    const { pixel, setup } = store.state;
    const [x, y] = pixel ?? setup.scene.size.map((side) => side / 2);
    const arrow = ARROWS[key];
    const factor = { '+': 1 / KEY_ZOOM, '=': 1 / KEY_ZOOM, '-': KEY_ZOOM }[key];
    const view = VIEW_NAMES[Number(key) - 1];
    const stride = shiftKey ? 10 : 1;
    if (arrow && probing) probeAt(store, [x + stride * arrow[0], y + stride * arrow[1]]);
    else if (arrow) move(store, drag(-KEY_STEP * arrow[0], -KEY_STEP * arrow[1], shiftKey), repeat);
    else if (factor) move(store, (scene, focus) => zoom(scene, focus, factor), repeat);
    else if (view) store.set({ view, wipe: false });
    else if (key === 'Enter') {
      setProbing(!probing);
      probeAt(store, [x, y]);
    } else if (key === 'Escape') {
      setProbing(false);
      store.set({ pixel: undefined, pair: undefined, spot: undefined, playing: false });
    } else return false;
    return true;
  }

  canvas.addEventListener('keydown', (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && press(event)) event.preventDefault();
  });
  canvas.addEventListener('blur', () => setProbing(false));
}

/** Orbit, pan, zoom and probing, by mouse, touch and keyboard. */
export function followGestures(store: PageStore): void {
  followPointers(store, byId('picture'));
  followKeys(store, byId('picture'));
}
