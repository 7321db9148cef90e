import { length3 } from '../../geometry/math.js';
import { cornerOf, subtract, type Vec3 } from '../../geometry/vector.js';
import type { ModelCamera } from '../../scene/model.js';
import { fitsFloat32 } from '../common/mesh.js';
import { quote, warn } from '../common/source.js';
import { type Gltf, item } from './document.js';
import type { PlacedNode } from './nodes.js';
import type { Item } from './schema.js';

type GltfProjection = Pick<ModelCamera, 'fov' | 'height' | 'near' | 'far'>;

function lensOf({ perspective, orthographic }: Item<'cameras'>): GltfProjection | undefined {
  if (perspective) {
    const { yfov = 0, znear: near = 0, zfar: far = Number.POSITIVE_INFINITY } = perspective;
    return yfov > 0 && yfov < Math.PI && near > 0 && far > near
      ? { fov: (yfov * 180) / Math.PI, near, far }
      : undefined;
  }
  const { ymag = 0, znear: near = 0, zfar: far = 0 } = orthographic ?? {};
  return ymag !== 0 && far > near ? { height: 2 * Math.abs(ymag), near, far } : undefined;
}

/** A node's camera, if it has one. It looks down the node's -z with +y up, and the node's scale does not apply. */
export function cameraOf(gltf: Gltf, { node, where, name, matrix }: PlacedNode): ModelCamera | undefined {
  if (node.camera === undefined) return undefined;
  const lens = lensOf(item(gltf, 'cameras', node.camera, `${where}.camera`));
  const axis = (at: number): Vec3 => {
    const length = length3(matrix[at], matrix[at + 1], matrix[at + 2]);
    return [matrix[at] / length, matrix[at + 1] / length, matrix[at + 2] / length];
  };
  const [up, back] = [axis(4), axis(8)];
  const position = cornerOf(matrix, 12);
  if (!lens || ![...position, ...up, ...back].every(fitsFloat32)) {
    warn(gltf.source, `Camera ${quote(name)} is left out: its lens, planes or transform give no view.`);
    return undefined;
  }
  return { name, position, target: subtract(position, back), up, ...lens };
}
