// The lines for three.js, Babylon.js and PlayCanvas: calls, after those definitions of a small library that they use.

import { cached } from '../../cached.js';
import type { Scene } from '../../formats/scene-file/scene.js';
import { axisLengths } from '../../geometry/transform.js';
import { groupBy } from '../../lists.js';
import { SLIVER } from '../../scene/grow.js';
import type { SceneObject } from '../../scene/stage.js';
import { describeObject, worldBoxOf } from '../unnamed.js';
import { braced, type Dialect, type Lines, list, type PartEdit, quoted } from './dialect.js';
import { inMeshSpace, isMirrored, isRigid, type Part, short } from './parts.js';

/**
 * An engine's own library defines `meshes`, in the order of the files that they came from, and these on a mesh:
 * `isNamed`, `pointsOf`, `indicesOf`, `matrixOf` (to zfight's axes), `setPoints`, `offset`, `cull` and `remove`.
 * It may replace any of the definitions here. `grow` does what `grownMesh` does.
 */
const SHARED = `
const found = (mesh, what) => { if (!mesh) throw new Error(\`no mesh matches \${what}\`); return mesh; };
const named = (name, nth) => found(meshes.filter((mesh) => isNamed(mesh, name))[nth], name);
const boxes = meshes.map((mesh) => {
  const [points, m, low, high] = [pointsOf(mesh), matrixOf(mesh), [], []];
  for (const at of indicesOf(mesh) ?? points.keys()) {
    for (const axis of [0, 1, 2]) {
      const value = points[at].reduce((sum, own, row) => sum + own * m[4 * row + axis], m[12 + axis]);
      [low[axis], high[axis]] = [Math.min(low[axis] ?? value, value), Math.max(high[axis] ?? value, value)];
    }
  }
  return [0, 1, 2].map((axis) => (low[axis] + high[axis]) / 2).concat(low.map((value, axis) => high[axis] - value));
});
const placed = (name, box, nth) => {
  const namesakes = meshes.filter((mesh) => isNamed(mesh, name));
  const misses = boxes.map((own, at) => [Math.hypot(...own.map((value, axis) => value - box[axis])), meshes[at]]);
  const near = misses.filter(([miss]) => miss < 0.01 * Math.max(...box.slice(3))).sort(([a], [b]) => a - b);
  return found(namesakes.length === 1 ? namesakes[0] : near[nth]?.[1], name);
};
const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const cross = (u, v) => [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
const axesOf = (mesh) => [0, 4, 8].map((at) => Array.from(matrixOf(mesh)).slice(at, at + 3));
const move = (mesh, by) => setPoints(mesh, pointsOf(mesh).map((point) => point.map((value, axis) => value + by[axis])));
const moveInWorld = (mesh, by) => {
  const [x, y, z] = axesOf(mesh);
  move(mesh, [cross(y, z), cross(z, x), cross(x, y)].map((row) => dot(row, by) / dot(x, cross(y, z))));
};
const grow = (mesh, by, scale) => {
  const points = pointsOf(mesh).map((point) => point.map((value, axis) => value * scale[axis]));
  const [indices, pushes] = [indicesOf(mesh) ?? [...points.keys()], new Map()];
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [at, at + 1, at + 2].map((corner) => points[indices[corner]]);
    const [u, v] = [b, c].map((point) => point.map((value, axis) => value - a[axis]));
    const length = Math.hypot(...cross(u, v));
    if (length <= ${SLIVER} * Math.hypot(...u) * Math.hypot(...v)) continue;
    const normal = cross(u, v).map((value) => value / length);
    for (const place of [a, b, c].map(String)) {
      const push = pushes.get(place) ?? [0, 0, 0];
      pushes.set(place, push.map((value, axis) => value + Math.max(1 - dot(push, normal), 0) * normal[axis]));
    }
  }
  setPoints(mesh, points.map((point) => point.map((value, axis) => (value + by * (pushes.get(String(point))?.[axis] ?? 0)) / scale[axis])));
};
const growInWorld = (mesh, by) => {
  const [x, y, z] = axesOf(mesh);
  grow(mesh, by * Math.sign(dot(x, cross(y, z))), [x, y, z].map((axis) => Math.hypot(...axis)));
};`;

/** The definitions of a library that some calls lead to, in its order. Of two with one name, the first holds. */
function definitionsFor(calls: Lines, library: string): Lines {
  const texts = library.trim().split(/\n(?=const )/);
  const definitions = groupBy(texts, (text) => text.split(' ')[1]);
  const used = new Set(calls.flatMap((call) => call.split(/["[]/)[0].match(/\w+/g) ?? []));
  for (const name of used) for (const word of definitions.get(name)?.[0].match(/(?<![.\w])\w+/g) ?? []) used.add(word);
  return [...definitions].flatMap(([name, [text]]) => (used.has(name) ? text.split('\n') : []));
}

const twinsIn = cached(({ objects }: Scene) => groupBy(objects, (object) => String(worldBoxOf(object))));

/** Its description stands in for a name that it lacks, so that an error says what was looked for. */
function placed(name: string | undefined, object: SceneObject, scene: Scene): string {
  const box = worldBoxOf(object);
  const nth = twinsIn(scene).get(String(box))?.indexOf(object);
  return `placed(${quoted(name ?? describeObject(object))}, [${list(box)}], ${nth})`;
}

/** The call that finds a part's mesh: by its name where that is sure, and else by its place. */
function finderOf({ name, node, nth, object, inEngine }: Part, keepsName: boolean, scene: Scene): string {
  if (inEngine) return placed(inEngine.name && `${inEngine.name}/${inEngine.group ?? 0}`, object, scene);
  if (nth !== undefined && keepsName) return `named(${quoted(name)}, ${nth})`;
  return placed(node ? undefined : name, object, scene);
}

/** Only of a glTF node is it known what space the engine keeps its vertices in. */
function callOf(edit: PartEdit, mesh: string): string {
  const { part } = edit;
  switch (edit.kind) {
    case 'offset':
      return `offset(${mesh}, ${edit.factor}, ${edit.units});`;
    case 'move':
      if (!part.node) return `moveInWorld(${mesh}, [${list(edit.by)}]);`;
      return `move(${mesh}, [${list(inMeshSpace(part, edit.by))}]);`;
    case 'grow':
      if (!part.node) return `growInWorld(${mesh}, ${isMirrored(part) ? -edit.by : edit.by});`;
      return `grow(${mesh}, ${edit.by}, [${list(axisLengths(part.object.matrix).map(short))}]);`;
    default:
      return `${edit.kind}(${mesh});`;
  }
}

/** `keepsName` is whether the engine's loader leaves a part's name as it is. */
export function javascript(
  libraryOf: (scene: Scene) => string,
  keepsName: (part: Part) => boolean = () => true,
): Omit<Dialect, 'settings'> {
  return {
    // A posed mesh is not where its box says.
    canFind: ({ inEngine }) => !inEngine?.posed || inEngine.name !== undefined,
    canEdit: ({ part, kind }) => kind !== 'grow' || isRigid(part),
    edit(edits, scene) {
      const calls = edits.map((edit) => callOf(edit, finderOf(edit.part, keepsName(edit.part), scene)));
      return braced([...definitionsFor(calls, libraryOf(scene) + SHARED), ...calls]);
    },
  };
}
