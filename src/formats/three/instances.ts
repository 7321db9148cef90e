import type { BatchedMesh, Camera, Color, InstancedMesh, Matrix4, Sphere } from 'three';
import { attempt } from '../../errors.js';
import type { Notes } from './notes.js';
import { type DrawRange, eyeDistance, type RenderItem } from './render-list.js';

/** One copy of an item's triangles. */
export interface Instance {
  name: string;
  range: DrawRange;
  /** Within the mesh, for a copy in an InstancedMesh or a BatchedMesh. */
  matrix?: Matrix4;
  /** Multiplies the material's colour. */
  tint?: Color;
  /** Multiplies its opacity. */
  alpha?: number;
}

function copyAt(item: RenderItem, mesh: InstancedMesh | BatchedMesh, index: number): Instance & { matrix: Matrix4 } {
  const matrix = mesh.matrixWorld.clone();
  mesh.getMatrixAt(index, matrix);
  const hasTints = Reflect.get(mesh, 'isBatchedMesh' in mesh ? '_colorsTexture' : 'instanceColor') !== null;
  const tint: Color | undefined = hasTints ? Reflect.get(item.material, 'color')?.clone() : undefined;
  if (tint) mesh.getColorAt(index, tint);
  const alpha: number | undefined = Reflect.get(mesh, '_colorsTexture')?.image.data[4 * index + 3];
  return { name: `${item.name}[${index}]`, range: item.range, matrix, tint, alpha };
}

/** Deleted instances leave gaps in the ids. Asked about one, r170 answers -1 and later releases throw. */
const isLive = (mesh: BatchedMesh, id: number): boolean => (attempt(() => mesh.getGeometryIdAt(id)) ?? -1) >= 0;

function visibleIds(mesh: BatchedMesh): number[] {
  const ids: number[] = [];
  for (let id = 0, left = mesh.instanceCount; left > 0 && id < mesh.maxInstanceCount; id++) {
    if (!isLive(mesh, id)) continue;
    if (mesh.getVisibleAt(id)) ids.push(id);
    left--;
  }
  return ids;
}

function batchedCopies(item: RenderItem, mesh: BatchedMesh, camera: Camera): Instance[] {
  const sphere = (mesh.boundingSphere as Sphere).clone();
  const direction = !mesh.sortObjects ? 0 : item.material.transparent ? -1 : 1;
  return visibleIds(mesh)
    .map((id) => {
      const geometryId = mesh.getGeometryIdAt(id);
      const copy = { ...copyAt(item, mesh, id), range: mesh.getGeometryRangeAt(geometryId) as DrawRange };
      mesh.getBoundingSphereAt(geometryId, sphere);
      const centre = sphere.center.applyMatrix4(copy.matrix).applyMatrix4(mesh.matrixWorld);
      return { copy, order: direction * eyeDistance(camera, centre) };
    })
    .sort((a, b) => a.order - b.order)
    .map(({ copy }) => copy);
}

/** In the order that they are drawn. */
export function instancesOf(item: RenderItem, camera: Camera, notes: Notes): Instance[] {
  if ('isBatchedMesh' in item.mesh) return batchedCopies(item, item.mesh as BatchedMesh, camera);
  if (!('isInstancedMesh' in item.mesh)) return [{ name: item.name, range: item.range }];
  const mesh = item.mesh as InstancedMesh;
  if (mesh.morphTexture) notes.add('checked without the morph weights of each instance', item.name);
  return Array.from({ length: Math.min(mesh.count, mesh.instanceMatrix.count) }, (_, at) => copyAt(item, mesh, at));
}
