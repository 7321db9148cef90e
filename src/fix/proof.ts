// Draws a model before and after, and finds the places where it has a hole or has changed its look.

import { CUBE_DIRECTIONS } from '../formats/scene-file/directions.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { viewThrough } from '../formats/scene-file/views.js';
import { clamp, length3 } from '../geometry/math.js';
import { stretchOf, transformed } from '../geometry/transform.js';
import { addScaled, distanceBetween, lengthOf, scaled, type Vec3 } from '../geometry/vector.js';
import { shade } from '../picture/shade.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { AT_RISK } from '../render/raster/flags.js';
import { distanceOf, Surface } from '../render/raster/surface.js';
import { cameraAxes, viewOf } from '../render/raster/view.js';
import { type Frame, intendedId, surfaceLoader } from '../render/report/frame.js';
import type { Spot } from '../scan/spot.js';
import { meshBox } from '../scene/extent.js';
import type { Camera } from '../scene/stage.js';

export const SPOTS_DRAWN = 20;
const SIZE: [number, number] = [320, 240];
/** A spot's camera draws this many times as far as the spot is. */
const SPOT_REACH = 8;
/** In sRGB bytes. */
const SAME_COLOR = 24;
/** So much of a view may differ in colour, as the edges in a texture fall a little differently. */
const COLOR_SHARE = 0.001;

/** A suspect ray is cast again from this share of its distance before the place. Culled faces nearer the eye would stop it. */
const RUN_UP = 0.02;

interface ProofView {
  /** Infinity for the background. */
  distances: Float32Array;
  colors: Int32Array;
  flags: Uint16Array;
}

/** What may differ between the two pictures. */
export interface Allowance {
  /** How far apart two faces may have been, of which one is now gone. */
  gap: number;
  wasLifted(place: Vec3): boolean;
  wasCut(place: Vec3): boolean;
  /** Whether a ray got through only by a seam as fine as the rounding of the file's numbers. */
  isSeam(start: Vec3, ray: Vec3): boolean;
}

function pictureOf(frame: Frame): ProofView {
  const { view } = frame.plan;
  const [load, surface] = [surfaceLoader(frame), new Surface()];
  let loaded = 0;
  const distances = new Float32Array(frame.ids.length).map((_, pixel) => {
    const id = intendedId(frame, pixel);
    if (id === 0) return Infinity;
    if (id !== loaded) load(surface, id);
    loaded = id;
    return clamp(
      distanceOf(view, surface.q.at(pixel % view.width, Math.floor(pixel / view.width))),
      surface.nearest,
      surface.farthest,
    );
  });
  return { distances, colors: shade(frame, true), flags: frame.flags.slice() };
}

function draw(renderer: Renderer, scene: Scene, camera: Camera): ProofView {
  const reach = camera.far * length3(1, 1, 1);
  const objects = scene.objects.filter(({ mesh, matrix }) => {
    const { centre, half } = meshBox(mesh);
    return distanceBetween(transformed(matrix, centre), camera.position) < reach + stretchOf(matrix) * lengthOf(half);
  });
  return pictureOf(
    renderer.analyse({
      ...scene,
      size: SIZE,
      camera,
      objects: objects.length < scene.objects.length / 2 ? objects : scene.objects,
    }),
  );
}

function differ(a: number, b: number): boolean {
  return [0, 8, 16].some((shift) => Math.abs(((a >> shift) & 255) - ((b >> shift) & 255)) > SAME_COLOR);
}

/** Each pixel is held against the nine around it, as an edge may fall on the other side of a pixel's centre. */
function flawsIn(camera: Camera, before: ProofView, after: ProofView, allowed: Allowance): Vec3[] {
  const [width, height] = SIZE;
  const view = viewOf(camera, SIZE);
  const [right, up, back] = cameraAxes(camera);
  const around = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => row * width + column));
  const [holes, changes]: Vec3[][] = [[], []];
  for (let pixel = width + 1; pixel < width * (height - 1) - 1; pixel++) {
    const distance = before.distances[pixel];
    const least = after.distances[pixel] * (1 - 1e-4) - 4 * allowed.gap;
    const isHole = distance < least && around.every((step) => before.distances[pixel + step] < least);
    const isChanged =
      before.colors[pixel] !== after.colors[pixel] &&
      ((before.flags[pixel] | after.flags[pixel]) & AT_RISK) === 0 &&
      around.every((step) => differ(before.colors[pixel + step], after.colors[pixel]));
    if (!isHole && !isChanged) continue;
    const ray = addScaled(
      addScaled(scaled(back, -1), right, view.rayX + (pixel % width) * view.rayStepX),
      up,
      view.rayY + Math.floor(pixel / width) * view.rayStepY,
    );
    const place = addScaled(camera.position, ray, Math.min(distance, isHole ? distance : after.distances[pixel]));
    if (!place.every(Number.isFinite) || allowed.wasLifted(place)) continue;
    if (isHole && !allowed.isSeam(addScaled(place, ray, -RUN_UP * distance), ray)) holes.push(place);
    if (!isHole) changes.push(place);
  }
  const most = COLOR_SHARE * width * height;
  const unmeant = changes.length > most ? changes.filter((place) => !allowed.wasCut(place)) : [];
  return unmeant.length > most ? [...holes, ...unmeant] : holes;
}

export class Proof {
  private readonly renderer: Renderer;
  private readonly views: { camera: Camera; before: ProofView }[];

  /** Draws the model as it was: from the corners of a cube, and through the cameras of its worst spots. */
  constructor(renderer: Renderer, scene: Scene, spots: readonly Spot[]) {
    const outside = CUBE_DIRECTIONS.filter(({ from }) => from.every(Boolean)).map(({ from }) => ({ from }));
    const close = spots
      .slice(0, SPOTS_DRAWN)
      .map(({ camera }) => ({ ...camera, far: SPOT_REACH * distanceBetween(camera.position, camera.target) }));
    this.renderer = renderer;
    this.views = [...outside, ...close].map((entry) => {
      const { camera } = viewThrough({ ...scene, size: SIZE }, entry);
      // With room for what is lifted out of the old bounds.
      const roomy = { ...camera, near: 0.9 * camera.near, far: 1.1 * camera.far };
      return { camera: roomy, before: draw(renderer, scene, roomy) };
    });
  }

  get viewCount(): number {
    return this.views.length;
  }

  /** The places where a mended model shows a hole, or looks otherwise. */
  flawsOf(scene: Scene, allowed: Allowance): Vec3[] {
    return this.views.flatMap(({ camera, before }) =>
      flawsIn(camera, before, draw(this.renderer, scene, camera), allowed),
    );
  }
}
