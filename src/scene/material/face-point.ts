import { length3, UNSET } from '../../geometry/math.js';
import type { Material, Mesh, Texture } from '../model.js';
import type { DrawState } from '../stage.js';
import { wasDiscarded } from './imprint.js';
import { multiplyByTexel } from './texture.js';

export const coordinatesOf = ({ uvs, uvSets }: Mesh, { uvSet }: Texture): Float32Array | undefined =>
  uvSet === undefined ? uvs : uvSets?.[uvSet];

/** Whether an object's base colour is the same all over. */
export function isPlain({ mesh, material }: DrawState): boolean {
  return (
    mesh.colors === undefined &&
    material.alphaTexture === undefined &&
    (material.texture === undefined || coordinatesOf(mesh, material.texture) === undefined)
  );
}

const BLACK = [0, 0, 0];
const local = new Float64Array(3);

/** Sets `out` to a normal under a matrix's cofactors, which is what the edges' cross product becomes under the matrix. */
function transformNormal(m: ArrayLike<number>, x: number, y: number, z: number, out: Float64Array): void {
  for (let row = 0; row < 3; row++) {
    const next = (row + 1) % 3;
    const last = (row + 2) % 3;
    out[row] =
      x * (m[4 + next] * m[8 + last] - m[4 + last] * m[8 + next]) +
      y * (m[8 + next] * m[last] - m[8 + last] * m[next]) +
      z * (m[next] * m[4 + last] - m[last] * m[4 + next]);
  }
}

/** A point on a triangle, seen from one side. One instance is reused for many points. */
export class FacePoint {
  object!: DrawState;
  /** Its object's place in the draw order, where there is one. */
  order = 0;
  /** From the mesh's space to the one that `normal` is in. */
  private matrix!: ArrayLike<number>;
  /** The triangle's unit normal, on the side that is seen. */
  readonly normal = new Float64Array(3);
  /** Its vertex numbers. */
  a = 0;
  b = 0;
  c = 0;
  /** The weights of the second and third vertex. */
  weightB = UNSET;
  weightC = UNSET;

  moveTo(object: DrawState, triangle: number, matrix: ArrayLike<number>, indices = object.mesh.indices): void {
    this.object = object;
    this.matrix = matrix;
    this.a = indices[3 * triangle];
    this.b = indices[3 * triangle + 1];
    this.c = indices[3 * triangle + 2];
  }

  /** One part of a vertex attribute that has `size` parts. An attribute that a mesh lacks is 0, as on a GPU. */
  attribute(values: Float32Array | undefined, size: number, part: number): number {
    if (values === undefined) return 0;
    const first = values[size * this.a + part];
    return (
      first +
      this.weightB * (values[size * this.b + part] - first) +
      this.weightC * (values[size * this.c + part] - first)
    );
  }

  /** Writes linear red, green, blue and alpha. */
  baseColor(material: Material, color: Float64Array): void {
    const { colors } = this.object.mesh;
    for (let channel = 0; channel < 4; channel++) color[channel] = material.color[channel];
    for (let channel = 0; colors !== undefined && channel < 4; channel++)
      color[channel] *= this.attribute(colors, 4, channel);
    if (material.texture !== undefined) this.multiplyBy(material.texture, color);
    if (material.alphaTexture !== undefined) this.multiplyBy(material.alphaTexture, color);
  }

  private multiplyBy(texture: Texture, color: Float64Array): void {
    const laidBy = coordinatesOf(this.object.mesh, texture);
    if (laidBy !== undefined)
      multiplyByTexel(color, texture, this.attribute(laidBy, 2, 0), this.attribute(laidBy, 2, 1));
  }

  /** Writes linear red, green and blue. */
  emission({ emissive, emissiveTexture }: Material, color: Float64Array): void {
    color.set(emissive ?? BLACK);
    if (emissiveTexture === undefined) return;
    const uvs = this.object.mesh.uvSets?.[emissiveTexture.uvSet ?? ''];
    multiplyByTexel(color, emissiveTexture, this.attribute(uvs, 2, 0), this.attribute(uvs, 2, 1));
  }

  /** Whether the material's alpha mask cuts a hole here. `color` is scratch space. */
  isMaskedAway(color: Float64Array): boolean {
    const { material } = this.object;
    if (material.alphaMode !== 'mask') return false;
    if (material.imprint) return wasDiscarded(this, material.imprint);
    this.baseColor(material, color);
    return color[3] < material.alphaCutoff;
  }

  /** Writes the unit normal that lights it: the file's, which engines turn round on a back face, or else the triangle's. */
  shadingNormal(out: Float64Array): void {
    const { normals } = this.object.mesh;
    let length = 0;
    if (normals !== undefined) {
      transformNormal(
        this.matrix,
        this.attribute(normals, 3, 0),
        this.attribute(normals, 3, 1),
        this.attribute(normals, 3, 2),
        out,
      );
      length = length3(out[0], out[1], out[2]);
    }
    const scale = length > 0 ? this.windingSide() / length : 0;
    for (let axis = 0; axis < 3; axis++) out[axis] = scale === 0 ? this.normal[axis] : out[axis] * scale;
  }

  /** 1 where the side that is seen runs counter-clockwise, and else -1. */
  private windingSide(): number {
    const { positions: p } = this.object.mesh;
    const [a, b, c] = [3 * this.a, 3 * this.b, 3 * this.c];
    const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
    const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
    transformNormal(this.matrix, uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx, local);
    return local[0] * this.normal[0] + local[1] * this.normal[1] + local[2] * this.normal[2] < 0 ? -1 : 1;
  }
}
