// Both `fromThree` and the recorder in a page read meshes with this.

import type { Mesh, Object3D } from 'three';
import type { InEngine } from '../../scene/schema-in-engine.js';

const LONGEST_NAME = 200;

/** Returns a test for the meshes of one scene. It counts their names once, when first asked. */
export function namesakeTest(): (mesh: Mesh) => boolean {
  let counts: Map<string, number> | undefined;
  return (mesh) => {
    counts ??= namesAbout(mesh);
    return (counts.get(mesh.name) ?? 0) > 1;
  };
}

function namesAbout(mesh: Mesh): Map<string, number> {
  let root: Object3D = mesh;
  while (root.parent) root = root.parent;
  const counts = new Map<string, number>();
  root.traverse((other) => {
    if (other === mesh || 'isMesh' in other) counts.set(other.name, (counts.get(other.name) ?? 0) + 1);
  });
  return counts;
}

/** Nothing for a whole mesh that stands where its vertices say. */
export function inEngineOf(mesh: Mesh, group: number | undefined, hasNamesake = namesakeTest()): InEngine | undefined {
  const posed =
    ['isSkinnedMesh', 'isInstancedMesh', 'isBatchedMesh'].some((key) => key in mesh) ||
    'isInstancedBufferGeometry' in mesh.geometry ||
    mesh.morphTargetInfluences?.some(Boolean);
  if (!posed && group === undefined) return undefined;
  const { name } = mesh;
  // Namesakes that are not posed are told apart by their boxes.
  const isTelling = typeof name === 'string' && name && name.length <= LONGEST_NAME && !(posed && hasNamesake(mesh));
  return { ...(isTelling && { name }), ...(group !== undefined && { group }), ...(posed && { posed }) };
}
