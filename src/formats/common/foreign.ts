import { isRecord } from '../../scene/fields.js';

export const TILES =
  'Check the GLB files of its tiles. To get one from a b3dm: 3d-tiles-tools b3dmToGlb -i in.b3dm -o out.glb';

export const GLTF_1 = 'glTF 1.0 files are not read. Convert it to glTF 2.0: gltf-pipeline -i in.gltf -o out.glb';

/** For JSON that is easily taken for glTF 2.0: what it is, and what to do. */
export function foreignJsonOf(json: unknown): string | undefined {
  if (!isRecord(json)) return undefined;
  if ('asset' in json && 'root' in json && !('nodes' in json))
    return `is a 3D Tiles tileset, which is not read. ${TILES}`;
  // Version 1.0 need not say so, but it keeps its items by name and not in lists.
  const version = isRecord(json.asset) ? json.asset.version : undefined;
  const isStated = typeof version === 'string' || typeof version === 'number';
  const isFirst = isStated ? /^1(\.|$)/.test(String(version)) : isRecord(json.meshes) && isRecord(json.accessors);
  return isFirst ? GLTF_1 : undefined;
}
