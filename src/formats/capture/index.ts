// A capture as a model, with the scene file that draws it as the page did.

import { type Matrix, multiply, placementMatrix } from '../../geometry/transform.js';
import { sumOf } from '../../lists.js';
import { cameraAxes, type View, viewOf } from '../../render/raster/view.js';
import { LINEAR_OF_BYTE } from '../../scene/color.js';
import type { Material, Model, ModelPart } from '../../scene/model.js';
import type { PartEntry, SceneFile } from '../../scene/schema.js';
import type { Camera } from '../../scene/stage.js';
import { scrubbed } from '../../words.js';
import { OPAQUE } from '../common/mesh.js';
import { cleanName, makeNamesUnique } from '../common/names.js';
import { baseName, checkLimit, fail, type Source, sourceFor } from '../common/source.js';
import { validateScene } from '../scene-file/parse-scene.js';
import { resolveCamera } from '../scene-file/resolve-camera.js';
import { keySource, locating } from '../scene-file/source.js';
import { type Capture, type CapturedDraw, decodeCapture } from './format.js';

export type CapturedModel = Model & { sceneFile: SceneFile };

/** From clip x and y and minus the distance to the world's axes, about the eye. */
function clipToAxes(camera: Camera, { zoomX, zoomY }: View): Matrix {
  const [right, up, back] = cameraAxes(camera);
  const columns = [right.map((part) => part / zoomX), up.map((part) => part / zoomY), back];
  return Float64Array.from([...columns.flatMap((column) => [...column, 0]), 0, 0, 0, 1]);
}

function axesToClip(camera: Camera, { zoomX, zoomY }: View): Matrix {
  const [right, up, back] = cameraAxes(camera);
  const columns = [0, 1, 2].flatMap((axis) => [zoomX * right[axis], zoomY * up[axis], back[axis], 0]);
  return Float64Array.from([...columns, 0, 0, 0, 1]);
}

/** A mesh lies along the world's axes, so that its box is the one by which advice finds it in the engine. */
function turned(m: Matrix, positions: Float32Array): Float64Array {
  const result = new Float64Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    for (let row = 0; row < 3; row++)
      result[at + row] = m[row] * positions[at] + m[4 + row] * positions[at + 1] + m[8 + row] * positions[at + 2];
  }
  return result;
}

function clipToPixels({ width, height, orthographic }: View): Matrix {
  const [x, y] = [width / 2, height / 2];
  const [perZ, constant] = orthographic ? [0, 1] : [-1, 0];
  const perDistance = [x * perZ, y * perZ, -1, perZ];
  return Float64Array.of(x, 0, 0, 0, 0, -y, 0, 0, ...perDistance, x * constant, y * constant, 0, constant);
}

function materialOf(draw: CapturedDraw, matrix: Matrix, size: [number, number]): Material {
  const { color, mask, nearest, pixels, colors } = draw;
  return {
    name: cleanName(draw.material),
    color: [LINEAR_OF_BYTE[color[0]], LINEAR_OF_BYTE[color[1]], LINEAR_OF_BYTE[color[2]], color[3] / 255],
    alphaMode: mask ? 'mask' : draw.blends ? 'blend' : 'opaque',
    alphaCutoff: OPAQUE.alphaCutoff,
    imprint: { matrix, size, order: draw.number, mask: mask && { ...mask, nearest }, samples: { pixels, colors } },
  };
}

/** What a model's part cannot state. */
function settingsOf({ depthWrite, polygonOffset }: CapturedDraw, { alphaMode }: Material): PartEntry {
  return { ...(depthWrite === (alphaMode === 'blend') && { depthWrite }), ...(polygonOffset && { polygonOffset }) };
}

/** `name` is the capture's file, by which the scene names the model. */
export function modelOfCapture(name: string, { scene, draws, warnings, omissions }: Capture): CapturedModel {
  const source = keySource(name);
  const { size, background, camera: entry, depth, ignore } = scene;
  const stage = validateScene({ version: 1, size, background, camera: entry, depth, ignore, objects: [] }, source);
  const { size: pixels, camera: stated } = stage;
  if (!pixels || !stated?.position) return fail(sourceFor(name), undefined, 'has no camera. Capture the page again.');
  const camera = locating(source, () =>
    resolveCamera(stated, { objects: [], size: pixels, warn: () => {} }, (key) => ['camera', key]),
  );
  const view = viewOf(camera, pixels);
  const toAxes = clipToAxes(camera, view);
  const toPixels = multiply(clipToPixels(view), axesToClip(camera, view));
  const matrix = placementMatrix({ position: camera.position });
  const parts = draws.map(
    (draw): ModelPart => ({
      name: cleanName(draw.name) ?? `draw ${draw.number}`,
      path: cleanName(draw.path),
      inEngine: draw.inEngine,
      mesh: { positions: turned(toAxes, draw.positions), indices: draw.indices, computedAt: draw.computedAt },
      matrix,
      material: materialOf(draw, toPixels, pixels),
      cull: draw.cull,
    }),
  );
  makeNamesUnique(parts);
  const settings = parts
    .map((part, at) => [part.name, settingsOf(draws[at], part.material)] as const)
    .filter(([, own]) => Object.keys(own).length > 0);
  const objects = [{ model: baseName(name), ...(settings.length > 0 && { parts: Object.fromEntries(settings) }) }];
  const leftOut = omissions.map(({ kind, message }) => ({ kind, message: scrubbed(message) }));
  return {
    parts,
    cameras: [],
    warnings: [...warnings.map(scrubbed), ...leftOut.map(({ message }) => message)],
    omissions: leftOut,
    sceneFile: { ...stage, objects },
  };
}

export function readCapture(source: Source, bytes: Uint8Array): CapturedModel {
  const capture = decodeCapture(bytes, (problem) => fail(source, undefined, problem));
  const triangles = sumOf(capture.draws, ({ indices }) => indices.length / 3);
  checkLimit(source, 'triangles', triangles);
  return modelOfCapture(source.file, capture);
}
