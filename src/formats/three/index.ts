// A three.js scene as the contents of a scene file. It imports only three's types, and calls only what it is given.

import type { Camera, Color, Matrix4, Object3D, Scene } from 'three';
import { ZFightError } from '../../errors.js';
import type { MeshEntry, SceneFile } from '../../scene/schema.js';
import { coverageOf } from './alpha.js';
import { lensOf } from './camera.js';
import { type TriangleReader, triangleReader } from './geometry.js';
import { instancesOf } from './instances.js';
import { departuresOf, depthStateOf, hexOf, isSmoothShaded, leavesNoTrace, looksOf } from './material.js';
import { Notes } from './notes.js';
import { withOccluders } from './occluders.js';
import { type RenderItem, renderList } from './render-list.js';
import type { Settings } from './renderer.js';
import type { AnyMaterial } from './shaders.js';
import { TextureReader } from './textures.js';

export interface ThreeView extends Pick<SceneFile, 'camera' | 'background'> {
  objects: MeshEntry[];
  /** The view's width over its height. */
  aspect: number;
  warnings: string[];
}

/** An instance this many times farther from its mesh's origin than from the eye rounds far more than is modelled. */
const REMOTE = 100;

function isRemote({ mesh }: RenderItem, world: Matrix4, camera: Camera): boolean {
  const [origin, eye] = [mesh, camera].map(({ position, matrixWorld }) =>
    position.clone().setFromMatrixPosition(matrixWorld),
  );
  const place = eye.clone().setFromMatrixPosition(world);
  return place.distanceTo(origin) > REMOTE * place.distanceTo(eye);
}

/** A ShadowMaterial shows only where shadow falls, which is not known, so it counts as half in shadow all over. */
function opacityOf({ mesh, material }: RenderItem): number {
  const isShadow = 'isShadowMaterial' in material || 'isShadowNodeMaterial' in material;
  return material.opacity * (!isShadow ? 1 : mesh.receiveShadow ? 0.5 : 0);
}

function entriesOf(
  item: RenderItem,
  camera: Camera,
  read: TriangleReader,
  maps: TextureReader,
  notes: Notes,
): MeshEntry[] {
  const { mesh, name } = item;
  const material = item.material as AnyMaterial;
  if (material.wireframe) notes.add('left out, as wireframes are not checked', name);
  if (material.wireframe || leavesNoTrace(material)) return [];
  const slots = material.colorWrite ? maps.slotsOf(material) : [];
  for (const problem of departuresOf(material, slots)) notes.add(problem, name);
  const lookOf = looksOf(material, slots);
  const wanted = { colors: material.vertexColors && material.color !== undefined, normals: isSmoothShaded(material) };

  return instancesOf(item, camera, notes).flatMap((instance) => {
    const { range, matrix, alpha = 1 } = instance;
    const world = matrix ? mesh.matrixWorld.clone().multiply(matrix) : mesh.matrixWorld;
    const triangles = read(mesh, range, wanted);
    const { arrays, damaged } = triangles;
    const isPlaced = world.elements.every(Number.isFinite);
    if (damaged || !isPlaced)
      notes.add('triangles are left out, as a vertex or a matrix is missing or not finite', name);
    if (!isPlaced || arrays.indices.length === 0) return [];
    if (matrix && isRemote(item, world, camera)) {
      notes.add(
        "instances far from their mesh's origin round more than is modelled. Move the mesh near them, or check with " +
          "transform: 'precomposed'",
        name,
      );
    }
    const textures = maps.entriesOf(slots, mesh.geometry, triangles);
    // A mesh's name stands for all its instances, and so for no one of them.
    const inEngine = matrix ? { posed: true } : item.inEngine;
    return {
      name: instance.name,
      ...(inEngine && { inEngine }),
      matrix: world.elements.map((part) => part + 0),
      ...lookOf(instance),
      ...coverageOf(material, slots, opacityOf(item) * alpha, triangles.leastAlpha),
      ...depthStateOf(material, matrix !== undefined && matrix.determinant() < 0),
      ...arrays,
      ...(textures.length > 0 && { textures }),
    };
  });
}

/** Like a renderer, it brings world matrices, bounding spheres and levels of detail up to date. */
export function readThree(root: Object3D, camera: Camera, settings: Settings): ThreeView {
  if (!root?.isObject3D || !camera?.isCamera) {
    throw new ZFightError('fromThree needs a three.js scene or object, and then a camera: fromThree(scene, camera).');
  }
  for (let top: Object3D | null = root; top; top = top.parent) {
    if (!top.parent && top.matrixWorldAutoUpdate) top.updateMatrixWorld();
  }
  if (camera.matrixWorldAutoUpdate) camera.updateWorldMatrix(true, false);

  const warnings: string[] = [];
  const { entry, aspect } = lensOf(camera, (message) => warnings.push(message));
  const notes = new Notes();
  const read = triangleReader();
  const maps = new TextureReader(settings);
  const draws = renderList(root, camera, settings, notes).flatMap((item) =>
    entriesOf(item, camera, read, maps, notes).map((entry) => ({ entry, writesColor: item.material.colorWrite })),
  );
  const backdrop = (root as Scene).background as Color | null | undefined;
  const background = backdrop?.isColor ? hexOf(backdrop) : undefined;
  return {
    camera: entry,
    ...(background && { background }),
    objects: withOccluders(draws, background),
    aspect,
    warnings: [...warnings, ...notes.warnings()],
  };
}
