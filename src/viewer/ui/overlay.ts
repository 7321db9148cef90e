// What the page draws over the picture: numbered rings, and the faces of the chosen spot.

import type { Vec3 } from '../../geometry/vector.js';
import { pixelOf, screenOutlineOf } from '../../picture/project.js';
import { badgePlaces, boundsAt, type Highlight, ringAround } from '../../picture/ring.js';
import { type View, viewOf } from '../../render/raster/view.js';
import { GRADE_COLORS } from '../../scan/markers.js';
import { byId, cssOf, fill } from '../dom.js';
import type { PageState, PageStore } from '../store.js';
import type { ListedSpot } from '../worker/model.js';

/** Of the faces that should show, and of those under them. */
export const FACE_COLORS: [Vec3, Vec3] = [
  [0, 200, 90],
  [40, 120, 255],
];
const SPOTS_RINGED = 8;

function shape(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** Of a number's disc, in pixels of the screen. */
const TAG = 20;

/** `unit` is a pixel of the screen, in those of the picture. */
function ringShapes(view: View, rings: readonly Highlight[], unit: number): SVGElement[] {
  return badgePlaces(view, rings, TAG * unit).map(([x, y], index) => {
    const { number, centre, radius, color } = rings[index];
    const circle = { cx: centre[0], cy: centre[1], r: radius };
    return shape(
      'g',
      { class: 'ring' },
      shape('circle', { ...circle, class: 'rim' }),
      shape('circle', { ...circle, stroke: cssOf(color) }),
      shape('circle', { cx: x, cy: y, r: (TAG * unit) / 2, class: 'tag', stroke: cssOf(color) }),
      shape('text', { x, y, 'font-size': 0.6 * TAG * unit }, String(number)),
    );
  });
}

/** From a draft's pixels to the picture's. */
function enlarged(ring: Highlight, zoom: number): Highlight {
  return { ...ring, centre: [zoom * ring.centre[0], zoom * ring.centre[1]], radius: zoom * ring.radius };
}

function spotRing(view: View, { spot }: ListedSpot): Highlight[] {
  const at = pixelOf(view, spot.at);
  return at ? [{ number: spot.fault, color: GRADE_COLORS[spot.grade], ...ringAround(view, boundsAt(at), at) }] : [];
}

function faceShapes(view: View, near: number, { spot, patch, faces }: ListedSpot): SVGElement[] {
  const pathOf = (polygons: Vec3[][]): string =>
    polygons
      .map((polygon) => screenOutlineOf(view, polygon, near))
      .filter((outline) => outline.length > 0)
      .map((outline) => `M${outline.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}Z`)
      .join('');
  return [
    shape('path', { class: 'patch', d: pathOf(patch), fill: cssOf(GRADE_COLORS[spot.grade]) }),
    shape('path', { class: 'under', d: pathOf(faces[1]), stroke: cssOf(FACE_COLORS[1]) }),
    shape('path', { class: 'over', d: pathOf(faces[0]), stroke: cssOf(FACE_COLORS[0]) }),
  ];
}

/** One set of numbers at a time: a model's spots if it has any, and else the view's pairs. */
export const ringsPairs = ({ spotList }: PageState): boolean => !spotList?.listed.length;

export function showOverlay(store: PageStore): void {
  const overlay = byId('overlay');
  let unit = 1;
  function draw(): void {
    const { shown, view: viewName, spotList, spot } = store.state;
    if (!shown) return;
    const { camera, size } = shown.setup.scene;
    const view = viewOf(camera, size);
    const { rings, image } = shown.picture;
    const worst = spotList?.listed.filter((other) => other.spot.grade === spotList.listed[0].spot.grade) ?? [];
    const spots = spot ? [spot] : viewName === 'marked' ? worst.slice(0, SPOTS_RINGED) : [];
    const own = ringsPairs(store.state)
      ? rings.map((ring) => enlarged(ring, size[0] / image.width))
      : spots.flatMap((listed) => spotRing(view, listed));
    const shapes = [...(spot ? faceShapes(view, camera.near, spot) : []), ...ringShapes(view, own, unit * size[0])];
    overlay.setAttribute('viewBox', `-0.5 -0.5 ${size.join(' ')}`);
    if (shapes.length + overlay.childElementCount > 0) fill(overlay, shapes);
  }
  new ResizeObserver(([{ contentRect }]) => {
    unit = 1 / Math.max(contentRect.width, 1);
    draw();
  }).observe(byId('frame'));
  store.watchKeys(['shown', 'view', 'spotList', 'spot'], draw);
}
