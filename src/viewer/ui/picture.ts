import { clamp } from '../../geometry/math.js';
import { MARKS } from '../../picture/marked.js';
import { VIEW_NAMES, type ViewName } from '../../picture/options.js';
import { LEGEND } from '../../picture/views.js';
import type { Image } from '../../scene/model.js';
import { button, byId, type Child, element, fill, onClick, swatch } from '../dom.js';
import type { PageState, PageStore } from '../store.js';

const CAPTIONS: Record<Exclude<ViewName, 'fights' | 'marked'>, string> = {
  color: 'What the depth buffer lets through',
  depth: 'Stored codes, stretched over those in use; white is nearest',
  truth: 'What an exact depth buffer would show',
  id: 'A colour for each object; the saved PNG holds its number',
};
/** A whole-number zoom keeps pixels sharp, and is chosen when it is at least this share of what fits. */
const SHARP_SHARE = 0.88;

export function paint(canvas: HTMLCanvasElement, { width, height, data }: Image): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const bytes = new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.length);
  canvas.getContext('2d', { alpha: false })?.putImageData(new ImageData(bytes, width, height), 0, 0);
}

function fitFrame([width, height]: readonly number[]): void {
  const [stage, frame] = [byId('stage'), byId('frame')];
  stage.style.setProperty('--aspect', String(width / height));
  stage.style.setProperty('--height', `${height}px`);
  const fits = devicePixelRatio * Math.min(stage.clientWidth / width, stage.clientHeight / height);
  const scale = devicePixelRatio < 2 && Math.floor(fits) >= SHARP_SHARE * fits ? Math.floor(fits) : fits;
  const [across, down] = [width, height].map((side) => (side * scale) / devicePixelRatio);
  const [left, top] = [stage.clientWidth - across, stage.clientHeight - down].map((spare) => Math.floor(spare / 2));
  Object.assign(frame.style, { left: `${left}px`, top: `${top}px`, width: `${across}px`, height: `${down}px` });
  frame.classList.toggle('sharp', Number.isInteger(scale) || scale > 2);
  byId('zoom').textContent = `${width}×${height} at ${Math.round((100 * across) / width)}%`;
}

function captionOf({ view, wipe }: PageState): Child[] {
  if (wipe) return ['The buffer on the left, the truth on the right'];
  if (view !== 'fights' && view !== 'marked') return [CAPTIONS[view]];
  return Object.values(view === 'marked' ? MARKS : LEGEND).map(({ label, color }) =>
    element('span', {}, swatch(color), label),
  );
}

function showToolbar(store: PageStore): void {
  const tabs = VIEW_NAMES.map((view, index) =>
    button({ title: `Key ${index + 1}` }, () => store.set({ view, wipe: false }), view === 'id' ? 'ID' : view),
  );
  fill(byId('views'), tabs);
  onClick('wipe', () => store.set({ view: 'color', wipe: !store.state.wipe }));
  onClick('flicker', () => store.set({ playing: !store.state.playing }));
  store.watchKeys(['view', 'wipe', 'playing'], (state) => {
    for (const [index, tab] of tabs.entries()) tab.ariaPressed = String(VIEW_NAMES[index] === state.view);
    byId('wipe').ariaPressed = String(state.wipe);
    byId('flicker').ariaPressed = String(state.playing);
    fill(byId('caption'), captionOf(state));
  });
}

function showWipeHandle(): void {
  const [handle, frame] = [byId('wipe-handle'), byId('frame')];
  const moveTo = (percent: number): void => {
    const value = clamp(percent, 0, 100);
    handle.ariaValueNow = String(Math.round(value));
    frame.style.setProperty('--wipe', `${value}%`);
  };
  handle.addEventListener('pointerdown', ({ pointerId }) => handle.setPointerCapture(pointerId));
  handle.addEventListener('pointermove', ({ pointerId, clientX }) => {
    const { left, width } = frame.getBoundingClientRect();
    if (handle.hasPointerCapture(pointerId)) moveTo((100 * (clientX - left)) / width);
  });
  handle.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: -2, ArrowDown: -2, ArrowRight: 2, ArrowUp: 2, Home: -100, End: 100 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    moveTo(Number(handle.ariaValueNow) + step);
  });
}

/** The canvases, and the buttons that choose what they show. */
export function showPicture(store: PageStore): void {
  showToolbar(store);
  showWipeHandle();
  const fit = (): void => fitFrame(store.state.setup.scene.size);
  new ResizeObserver(fit).observe(byId('stage'));
  store.watch(({ setup }) => setup.scene.size, fit);
  store.watch(
    ({ shown }) => [shown?.picture],
    ({ shown }) => {
      if (!shown) return;
      const { image, intended } = shown.picture;
      paint(byId('picture'), image);
      if (intended) paint(byId('truth'), intended);
      byId('frame').classList.toggle('wiped', intended !== undefined);
    },
  );
}
