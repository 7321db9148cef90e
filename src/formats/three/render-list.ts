// What a three.js renderer would draw, in its order.

import type { Camera, LOD, Material, Mesh, Object3D, Scene, Sphere, Vector3 } from 'three';
import type { InEngine } from '../../scene/schema-in-engine.js';
import { cleanName, makeNamesUnique } from '../common/names.js';
import { inEngineOf, namesakeTest } from './in-engine.js';
import type { Notes } from './notes.js';
import { transmits } from './shaders.js';

export interface Sorting {
  sortObjects: boolean;
  isWebGpuRenderer: boolean;
}

/** Of a geometry's indices, or of its vertices if it has none. */
export interface DrawRange {
  start: number;
  count: number;
}

/** One mesh, or one group of a mesh with several materials. */
export interface RenderItem {
  name: string;
  mesh: Mesh;
  material: Material;
  range: DrawRange;
  inEngine?: InEngine;
  groupOrder: number;
  distance: number;
}

export function eyeDistance(camera: Camera, point: Vector3): number {
  return -point.clone().applyMatrix4(camera.matrixWorldInverse).z;
}

/** Instanced, batched and skinned meshes have a sphere of their own. */
function centreOf(mesh: Mesh): Vector3 {
  const owner = ('boundingSphere' in mesh ? mesh : mesh.geometry) as Mesh['geometry'];
  if (owner.boundingSphere === null) owner.computeBoundingSphere();
  return (owner.boundingSphere as Sphere).center.clone().applyMatrix4(mesh.matrixWorld);
}

function overlap(a: DrawRange, b: DrawRange): DrawRange {
  const start = Math.max(a.start, b.start, 0);
  return { start, count: Math.min(a.start + a.count, b.start + b.count) - start };
}

function partsOf({
  geometry,
  material,
}: Mesh): { suffix: string; material: Material; range: DrawRange; group?: number }[] {
  const whole = overlap(geometry.drawRange, {
    start: 0,
    count: (geometry.index ?? geometry.attributes.position).count,
  });
  if (!Array.isArray(material)) return [{ suffix: '', material, range: whole }];
  return geometry.groups.flatMap((group, index) => {
    const own = material[group.materialIndex ?? -1];
    if (!own) return [];
    return { suffix: `/${cleanName(own.name) ?? index}`, material: own, range: overlap(whole, group), group: index };
  });
}

/** As with a GLBufferAttribute, or an array that `onUpload` has freed. */
function isOnlyOnGpu({ geometry: { index, attributes } }: Mesh): boolean {
  const read = Object.entries(attributes).filter(([key]) =>
    /^(position|normal|color|uv\d?|skinIndex|skinWeight)$/.test(key),
  );
  return Boolean(index && !index.array) || read.some(([, attribute]) => !attribute.array);
}

function collect(root: Object3D, camera: Camera, notes: Notes): RenderItem[] {
  const items: RenderItem[] = [];
  const hasNamesake = namesakeTest();

  function addMesh(mesh: Mesh, name: string, groupOrder: number): void {
    if ('isInstancedBufferGeometry' in mesh.geometry) {
      notes.add('left out, as only a shader can place an InstancedBufferGeometry', name);
    } else if (isOnlyOnGpu(mesh)) {
      notes.add('left out, as the vertices are held only on the GPU', name);
    } else if (mesh.geometry.attributes.position) {
      const distance = eyeDistance(camera, centreOf(mesh));
      for (const { suffix, material, range, group } of partsOf(mesh)) {
        const inEngine = inEngineOf(mesh, group, hasNamesake);
        if (material.visible)
          items.push({ name: name + suffix, mesh, material, range, inEngine, groupOrder, distance });
      }
    }
  }

  function visit(object: Object3D, outerOrder: number, outerName: string): void {
    if (!object.visible) return;
    const isOnLayer = object.layers.test(camera.layers);
    const groupOrder = isOnLayer && 'isGroup' in object ? object.renderOrder : outerOrder;
    const ownName = cleanName(object.name);
    if (isOnLayer) {
      const name = ownName ?? outerName + ('isMesh' in object ? (object as Mesh).geometry.type : object.type);
      if ('isLOD' in object && (object as LOD).autoUpdate) (object as LOD).update(camera);
      if ('isMesh' in object) addMesh(object as Mesh, name, groupOrder);
      else if ('material' in object) notes.add('left out, as lines, points and sprites are not checked', name);
    }
    for (const child of object.children) visit(child, groupOrder, ownName ? `${ownName}/` : outerName);
  }

  visit(root, 0, '');
  return items;
}

/** Opaque, then transmissive, then transparent. WebGPURenderer sorts the last two as one. */
function stageOf({ material }: RenderItem, { isWebGpuRenderer }: Sorting): number {
  if (transmits(material)) return isWebGpuRenderer ? 2 : 1;
  return material.transparent ? 2 : 0;
}

function sortKey(item: RenderItem, sorting: Sorting): number[] {
  const { mesh, material, groupOrder, distance } = item;
  const stage = stageOf(item, sorting);
  if (!sorting.sortObjects) return [stage];
  const variant = ('isInstancedMesh' in mesh ? 2 : 0) + ('isSkinnedMesh' in mesh ? 1 : 0);
  const batch = sorting.isWebGpuRenderer ? [] : [Reflect.get(material, 'id'), variant];
  return [stage, groupOrder, mesh.renderOrder, ...(stage === 0 ? [...batch, distance] : [-distance]), mesh.id];
}

export function renderList(root: Object3D, camera: Camera, sorting: Sorting, notes: Notes): RenderItem[] {
  const items = collect(root, camera, notes);
  // Before sorting, so that a name does not depend on where the camera stands.
  makeNamesUnique(items);
  const override = (root as Scene).overrideMaterial;
  return items
    .map((item) => ({ item, key: sortKey(item, sorting) }))
    .sort((a, b) => a.key.reduce((order, part, at) => order || part - b.key[at], 0) || 0)
    .map(({ item }) => (override && item.material.allowOverride !== false ? { ...item, material: override } : item));
}
