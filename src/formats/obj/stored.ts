import { srgbToLinear } from '../../scene/color.js';
import type { Attribute } from '../common/attributes.js';
import type { Stored } from '../common/edit.js';
import { compact, fitsFloat32, sequence } from '../common/mesh.js';
import type { ObjText } from './added.js';
import { type Corners, splitAtSeams } from './index.js';
import { mrgbAt } from './mrgb.js';
import type { ObjFile } from './parse.js';

export interface ObjStored extends Stored {
  /** For each stored vertex: its `v`, `vt` and `vn`, from 1, where 0 is none. */
  numbers: Uint32Array[];
}

/** The corners of the triangles that the reader keeps. */
function soundCorners({ positions }: ObjFile, { vertices, uvs, normals }: Corners): Uint32Array[] {
  const isSound = (corner: number): boolean => {
    const at = 3 * vertices[corner];
    return fitsFloat32(positions[at]) && fitsFloat32(positions[at + 1]) && fitsFloat32(positions[at + 2]);
  };
  if (vertices.every((_, corner) => isSound(corner))) return [vertices, uvs, normals];
  const kept = sequence(vertices.length).filter((at) => [0, 1, 2].every((corner) => isSound(at - (at % 3) + corner)));
  return [vertices, uvs, normals].map((numbers) => kept.map((at) => numbers[at]));
}

export function storedFrom(obj: ObjFile, { lines, full, mrgb }: ObjText, all: Corners): ObjStored {
  const [vertices, uvs, normals] = soundCorners(obj, all);
  const { indices, vertices: used } = compact(vertices, obj.positions.length / 3);
  const corners = indices.slice();
  const firsts = splitAtSeams(corners, used?.length ?? obj.positions.length / 3, [uvs, normals]);
  const numbers = [firsts.map((at) => vertices[at] + 1), firsts.map((at) => uvs[at]), firsts.map((at) => normals[at])];

  const column = (
    name: string,
    size: number,
    of: Uint32Array,
    read: (index: number, part: number) => number,
  ): Attribute => ({
    name,
    kind: name === 'vn' ? 'direction' : 'linear',
    size,
    values: new Float64Array(size * of.length).map((_, at) => read(of[Math.floor(at / size)] - 1, at % size)),
  });
  const attributes = [
    obj.uvs.length > 0 && column('vt', 2, numbers[1], (index, part) => obj.uvs[2 * index + part]),
    obj.normals.length > 0 && column('vn', 3, numbers[2], (index, part) => obj.normals[3 * index + part]),
    obj.colors.length > 0 &&
      column('color', 3, numbers[0], (index, part) => srgbToLinear(obj.colors[3 * index + part] / full)),
    mrgb && column('mrgb', 4, numbers[0], (index, part) => srgbToLinear(mrgbAt(lines, mrgb[index])[part] / 255)),
  ].filter((own): own is Attribute => Boolean(own));
  return { corners, attributes, numbers, motionOf: () => '' };
}
