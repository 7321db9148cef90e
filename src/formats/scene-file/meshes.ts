import { srgbToLinear } from '../../scene/color.js';
import { type KeyPath, SceneFault } from '../../scene/fault.js';
import type { Mesh } from '../../scene/model.js';
import type { MeshEntry } from '../../scene/schema.js';
import { type Shape, shapeMesh } from '../../scene/shapes.js';
import { counted } from '../../words.js';
import { sequence } from '../common/mesh.js';

// Advice and the viewer rebuild a scene many times with small edits, and renderers cache by a mesh's identity.
const inlineMeshes = new WeakMap<number[], Pick<MeshEntry, 'indices' | 'colors'> & { mesh: Mesh }>();
const shapeMeshes = new Map<string, WeakRef<Mesh>>();
const forgetShape = new FinalizationRegistry<string>((key) => {
  if (!shapeMeshes.get(key)?.deref()) shapeMeshes.delete(key);
});

/** Equal shapes share one mesh for as long as any scene holds it. */
export function sharedShapeMesh(shape: Shape): Mesh {
  const key = JSON.stringify(shape);
  let mesh = shapeMeshes.get(key)?.deref();
  if (!mesh) {
    mesh = shapeMesh(shape);
    shapeMeshes.set(key, new WeakRef(mesh));
    forgetShape.register(mesh, key);
  }
  return mesh;
}

function checkMesh({ positions, indices, colors }: MeshEntry, at: KeyPath): void {
  const vertices = positions.length / 3;
  const fail = (path: KeyPath, problem: string): never => {
    throw new SceneFault([...at, ...path], problem);
  };
  if (!Number.isInteger(vertices)) {
    fail(
      ['positions'],
      `has ${counted(positions.length, 'number')}, but each vertex needs three. Look for a missing number, or a decimal comma: write 0.5, not 0,5.`,
    );
  }
  const stated = counted(vertices, 'vertex', 'vertices');
  if (!indices && vertices % 3 !== 0)
    fail(['positions'], `has ${stated}, which do not make whole triangles. Give three for each, or add "indices".`);
  if (indices && indices.length % 3 !== 0)
    fail(
      ['indices'],
      `has ${counted(indices.length, 'number')}, but each triangle needs three. Split quads into two triangles.`,
    );
  const stray = indices?.findIndex((index) => index >= vertices) ?? -1;
  if (stray >= 0) {
    fail(
      ['indices', stray],
      `index ${indices?.[stray]} is out of range: "positions" has ${stated}. Count from 0, or add the vertex.`,
    );
  }
  if (colors && colors.length !== 3 * vertices && colors.length !== 4 * vertices) {
    fail(
      ['colors'],
      `has ${counted(colors.length, 'number')} for ${stated}. Give ${3 * vertices}, or ${4 * vertices} with alpha.`,
    );
  }
}

function linearColors(colors: number[], vertices: number): Float32Array {
  const stride = colors.length / vertices;
  return new Float32Array(4 * vertices).map((_, at) => {
    const channel = at % 4;
    if (channel === stride) return 1;
    const value = colors[(at >> 2) * stride + channel];
    return channel === 3 ? value : srgbToLinear(value);
  });
}

export function inlineMesh(entry: MeshEntry, at: KeyPath): Mesh {
  const { positions, indices, colors } = entry;
  const known = inlineMeshes.get(positions);
  if (known && known.indices === indices && known.colors === colors) return known.mesh;
  checkMesh(entry, at);
  const vertices = positions.length / 3;
  const mesh: Mesh = {
    positions: new Float64Array(positions),
    indices: indices ? new Uint32Array(indices) : sequence(vertices),
    ...(colors && { colors: linearColors(colors, vertices) }),
  };
  inlineMeshes.set(positions, { indices, colors, mesh });
  return mesh;
}
