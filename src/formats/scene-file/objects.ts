import { cached } from '../../cached.js';
import { type Matrix, multiply, placementMatrix } from '../../geometry/transform.js';
import type { Vec3 } from '../../geometry/vector.js';
import { bytesOfHex, LINEAR_OF_BYTE, linearOfHex } from '../../scene/color.js';
import { offer, SceneFault, show } from '../../scene/fault.js';
import { grownMesh } from '../../scene/grow.js';
import { LIMITS, overLimit, type SizeLimits } from '../../scene/limits.js';
import type { Material, Mesh, Model, ModelPart } from '../../scene/model.js';
import type { MeshEntry, ModelEntry, ObjectEntry, PartEntry, ShapeEntry } from '../../scene/schema.js';
import { resolveShape, triangleCount } from '../../scene/shapes.js';
import { NO_OFFSET, type SceneObject } from '../../scene/stage.js';
import { scrubbed } from '../../words.js';
import { OPAQUE } from '../common/mesh.js';
import { makeNamesUnique } from '../common/names.js';
import { inlineMesh, sharedShapeMesh } from './meshes.js';
import { checkEntry, checkFloat32 } from './object-checks.js';
import { modelKey } from './scene.js';
import { withSurface } from './surfaces.js';

type Models = ReadonlyMap<string, Model>;

/** What an entry draws, before the entry's own settings. */
interface DraftObject {
  part: ModelPart;
  name: string;
  matrix: Matrix;
  settings: PartEntry;
  source: SceneObject['source'];
}

/** Any two differ by far more than `visible` needs, so a fight between uncoloured objects shows. */
const PALETTE = [
  '#b9b4a8',
  '#d0694a',
  '#4f8fc0',
  '#e0b84c',
  '#5fa874',
  '#9a72b8',
  '#55b5b0',
  '#d487a5',
  '#8a6d4b',
  '#a3bd55',
  '#6670b8',
  '#77828c',
];
const Z_UP = placementMatrix({ rotation: [-90, 0, 0] });

/** Later rounds of the palette are darker, and repeat only after 120 objects. */
function defaultColor(entry: number): Material['color'] {
  const shade = 1 - 0.06 * (Math.floor(entry / PALETTE.length) % 10);
  const [red, green, blue] = bytesOfHex(PALETTE[entry % PALETTE.length]).map(
    (byte) => LINEAR_OF_BYTE[Math.round(byte * shade)],
  );
  return [red, green, blue, 1];
}

export function modelOf(entry: ModelEntry, index: number, models: Models): Model {
  const model = models.get(modelKey(entry));
  if (model) return model;
  throw new SceneFault(
    ['objects', index, 'model'],
    `${show(entry.model)} is not loaded. Save the scene as a file and open it with loadScene, which reads its models.`,
  );
}

/** From the space of an entry's mesh or model to the world. */
export function entryMatrix(entry: ObjectEntry): Matrix {
  const placement = placementMatrix(entry);
  return 'model' in entry && entry.up === 'z' ? multiply(placement, Z_UP) : placement;
}

/** Counts from the entries alone, before any mesh is made. */
export function checkLimits(entries: readonly ObjectEntry[], models: Models, limits: SizeLimits = LIMITS): void {
  const total = { triangles: 0, objects: 0 };
  entries.forEach((entry, index) => {
    const parts = 'model' in entry ? modelOf(entry, index, models).parts : undefined;
    total.objects += parts?.length ?? 1;
    for (const { mesh } of parts ?? []) total.triangles += mesh.indices.length / 3;
    if ('shape' in entry) total.triangles += triangleCount(resolveShape(entry));
    if ('positions' in entry) total.triangles += Math.floor((entry.indices?.length ?? entry.positions.length / 3) / 3);
    for (const what of ['triangles', 'objects'] as const) {
      if (total[what] <= limits[what]) continue;
      const remedy = 'shape' in entry ? 'Lower "segments".' : 'Split the scene.';
      throw new SceneFault(
        ['objects', index],
        `this brings the scene to ${overLimit(what, total[what], limits[what], limits.of)}. ${remedy}`,
      );
    }
  });
}

function ownDraft(entry: MeshEntry | ShapeEntry, index: number): DraftObject {
  const mesh = 'shape' in entry ? sharedShapeMesh(resolveShape(entry)) : inlineMesh(entry, ['objects', index]);
  const part: ModelPart = {
    name: entry.name ?? ('shape' in entry ? entry.shape : 'mesh'),
    mesh,
    matrix: entryMatrix(entry),
    material: { color: mesh.colors ? [1, 1, 1, 1] : defaultColor(index), ...OPAQUE },
    cull: 'none',
  };
  const surfaced = 'shape' in entry ? part : withSurface(part, entry, ['objects', index]);
  return { part: surfaced, name: part.name, matrix: part.matrix, settings: entry, source: { entry: index } };
}

function centreOf({ positions }: Mesh): Vec3 {
  const sum: Vec3 = [0, 0, 0];
  for (let at = 0; at < positions.length; at++) sum[at % 3] += positions[at];
  return sum.map((total) => (3 * total) / (positions.length || 1)) as Vec3;
}

// Parts share meshes, and renderers cache by a mesh's identity.
const centred = cached((mesh: Mesh): { mesh: Mesh; centre: Vec3 } => {
  const centre = centreOf(mesh);
  const positions = Float64Array.from(mesh.positions).map((value, at) => value - centre[at % 3]);
  return { mesh: { ...mesh, positions }, centre };
});

/** The part in the same place, with its vertices about their mean, where float32 is finest. */
function recentred(part: ModelPart): ModelPart {
  const { mesh, centre } = centred(part.mesh);
  return { ...part, mesh, matrix: multiply(part.matrix, placementMatrix({ position: centre })) };
}

/** Blended parts come last. One at a time, as a model may have a million. */
function* modelDrafts(entry: ModelEntry, index: number, model: Model): Generator<DraftObject> {
  const byName = new Map((entry.parts ? model.parts : []).map((part) => [part.name.normalize(), part]));
  const stated = new Map<ModelPart, PartEntry>();
  const prefix = entry.name === undefined ? '' : `${entry.name}/`;
  for (const [name, settings] of Object.entries(entry.parts ?? {})) {
    const unprefixed = name.startsWith(prefix) ? name.slice(prefix.length) : name;
    const part = byName.get(name.normalize()) ?? byName.get(unprefixed.normalize());
    if (!part)
      throw new SceneFault(
        ['objects', index, 'parts', name],
        `${show(entry.model)} has no such part. ${offer(name, [...byName.keys()])}`,
      );
    stated.set(part, settings);
  }
  const placement = entryMatrix(entry);
  const isInPlace = placement.every((value, at) => value === (at % 5 === 0 ? 1 : 0));
  const settingsOf = (own: ModelPart): PartEntry => (stated.has(own) ? { ...entry, ...stated.get(own) } : entry);
  for (const blended of [false, true]) {
    for (const own of model.parts) {
      const settings = settingsOf(own);
      if (isBlended({ part: own, settings }) !== blended) continue;
      const part = entry.recentre ? recentred(own) : own;
      const matrix = isInPlace && !settings.move ? part.matrix : multiply(placement, part.matrix);
      settings.move?.forEach((step, axis) => {
        matrix[12 + axis] += step;
      });
      yield { part, name: prefix + part.name, matrix, settings, source: { entry: index, part: part.name } };
    }
  }
}

function isBlended({ part, settings }: Pick<DraftObject, 'part' | 'settings'>): boolean {
  return settings.opacity === undefined ? part.material.alphaMode === 'blend' : settings.opacity < 1;
}

function materialOf(draft: DraftObject): Material {
  const { material } = draft.part;
  const { color, opacity, finish } = draft.settings;
  if (color === undefined && opacity === undefined && finish === undefined) return material;
  const [red, green, blue] = color === undefined ? material.color : linearOfHex(color);
  const solidMode = material.alphaMode === 'mask' ? 'mask' : 'opaque';
  return {
    ...material,
    color: [red, green, blue, opacity ?? material.color[3]],
    alphaMode: isBlended(draft) ? 'blend' : solidMode,
    ...(finish !== undefined && { finish: finish + (material.finish ?? '') }),
  };
}

function objectOf(draft: DraftObject, glassWrites: boolean): SceneObject {
  const { part, settings, source } = draft;
  const { path, origin } = part;
  const object: SceneObject = {
    name: scrubbed(draft.name),
    path,
    origin,
    mesh: settings.grow ? grownMesh(part.mesh, draft.matrix, settings.grow) : part.mesh,
    matrix: draft.matrix,
    material: materialOf(draft),
    cull: settings.cull ?? part.cull,
    polygonOffset: settings.polygonOffset ? { ...NO_OFFSET, ...settings.polygonOffset } : NO_OFFSET,
    depthTest: settings.depthTest ?? true,
    depthWrite: settings.depthWrite ?? (!isBlended(draft) || (glassWrites && part.material.alphaMode !== 'blend')),
    source,
  };
  if (part.joint !== undefined) object.joint = part.joint;
  if (settings.range) object.range = settings.range;
  return object;
}

const built = new WeakMap<readonly ObjectEntry[], { models: Models; glassWrites: boolean; objects: SceneObject[] }>();

/** The draw calls of a scene. The same entries give the same array, which renderers cache by. With `glassWrites`, as in
 * three.js, an `opacity` does not stop an object writing depth. A model's own blended parts still write none. */
export function buildObjects(
  entries: readonly ObjectEntry[],
  models: Models,
  glassWrites = false,
): readonly SceneObject[] {
  const known = built.get(entries);
  if (known?.models === models && known.glassWrites === glassWrites) return known.objects;
  checkLimits(entries, models);
  const all: SceneObject[] = [];
  const hidden = new Set<SceneObject>();
  entries.forEach((entry, index) => {
    checkEntry(entry, ['objects', index]);
    const drafts =
      'model' in entry ? modelDrafts(entry, index, modelOf(entry, index, models)) : [ownDraft(entry, index)];
    for (const draft of drafts) {
      const object = objectOf(draft, glassWrites);
      all.push(object);
      if (draft.settings.hidden) hidden.add(object);
      else checkFloat32(object);
    }
  });
  // Hidden objects are named too, so that hiding one renames no other. One model's parts are distinct already.
  if (entries.length > 1) makeNamesUnique(all);
  const objects = hidden.size === 0 ? all : all.filter((object) => !hidden.has(object));
  built.set(entries, { models, glassWrites, objects });
  return objects;
}
