import { cached } from '../../cached.js';
import { depthFormat } from '../../depth/format.js';
import { ZFightError } from '../../errors.js';
import { weld } from '../../geometry/weld.js';
import type { Mesh } from '../../scene/model.js';
import type { SceneObject, Stage } from '../../scene/stage.js';
import { bytesNeeded, type Layout, type Store, storeOf } from './layout.js';
import { isSolid, tableOf } from './objects.js';

type IndexedPositions = Pick<Mesh, 'positions' | 'indices'>;

/** A mesh's triangles with each position once. A box with flat normals has 24 vertices, and only 8 places. */
const weldedTriangles = cached((mesh: Mesh): IndexedPositions => {
  const kept: number[] = [];
  const renumbered = weld(mesh.positions);
  for (let vertex = 0; vertex < renumbered.length; vertex++) {
    const first = renumbered[vertex];
    if (first < vertex) renumbered[vertex] = renumbered[first];
    else renumbered[vertex] = kept.push(...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)) / 3 - 1;
  }
  return { positions: Float64Array.from(kept), indices: mesh.indices.map((vertex) => renumbered[vertex]) };
});

const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;

/** Where a mesh lies in the store. */
interface StoredMesh extends IndexedPositions {
  firstPosition: number;
  firstIndex: number;
}

/** The meshes of some objects, each stored once, and the room that they need. */
interface MeshSet extends Pick<Layout, 'meshVertices' | 'meshIndices' | 'vertices' | 'triangles'> {
  objects: readonly SceneObject[];
  meshes: Map<Mesh, StoredMesh>;
}

const ONE_TRIANGLE = [0, 1, 2];

/** Welding a mesh takes as long as transforming it this many times. */
const WORTH_WELDING = 100;

function meshSetOf(objects: readonly SceneObject[]): MeshSet {
  const set: MeshSet = {
    objects,
    meshes: new Map(),
    meshVertices: 0,
    meshIndices: 3,
    vertices: 0,
    triangles: 0,
  };
  const users = new Map<Mesh, number>();
  for (const { mesh } of objects) users.set(mesh, (users.get(mesh) ?? 0) + 1);
  const firstPositions = new Map<Mesh['positions'], number>();
  for (const [mesh, count] of users) {
    const { positions, indices } = count >= WORTH_WELDING ? weldedTriangles(mesh) : mesh;
    const firstPosition = firstPositions.get(positions) ?? set.meshVertices;
    if (!firstPositions.has(positions)) set.meshVertices += positions.length / 3;
    firstPositions.set(positions, firstPosition);
    set.meshes.set(mesh, { positions, indices, firstPosition, firstIndex: set.meshIndices });
    set.meshIndices += indices.length;
    set.vertices += (count * positions.length) / 3;
    set.triangles += (count * indices.length) / 3;
  }
  return set;
}

function upload(store: Store, { objects, meshes }: MeshSet): void {
  let uploaded = 0;
  store.indices.set(ONE_TRIANGLE);
  for (const { positions, indices, firstPosition, firstIndex } of meshes.values()) {
    store.indices.set(indices, firstIndex);
    if (3 * firstPosition < uploaded) continue;
    store.positions.set(positions, uploaded);
    uploaded += positions.length;
  }
  let triangle = 0;
  objects.forEach(({ mesh }, index) => {
    store.firstTriangles[index] = triangle;
    store.owners.fill(index, triangle, triangle + mesh.indices.length / 3);
    triangle += mesh.indices.length / 3;
  });
  store.firstTriangles[objects.length] = triangle;
}

function hasSameMeshes(a: readonly SceneObject[], b: readonly SceneObject[]): boolean {
  return a === b || (a.length === b.length && a.every((object, index) => object.mesh === b[index].mesh));
}

/** The memory that kernels and threads share. Like a GPU's buffers, it keeps its meshes from frame to frame. */
export class Workspace {
  /** Missing in an engine without WebAssembly, where only the TypeScript kernel runs. */
  readonly memory: WebAssembly.Memory | undefined =
    typeof WebAssembly === 'undefined'
      ? undefined
      : new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
  private meshSet = meshSetOf([]);
  private buffer: ArrayBufferLike = new ArrayBuffer(0);
  private clipped = 0;
  private uploaded = false;

  /** Lays the memory out for a stage, and copies its meshes in unless they are there already. */
  prepare(stage: Stage, threads: number): Store {
    if (!hasSameMeshes(this.meshSet.objects, stage.objects) || this.clipped === 0) {
      this.meshSet = meshSetOf(stage.objects);
      this.clipped = 4096 + Math.ceil(this.meshSet.triangles / 16);
      this.uploaded = false;
    }
    const { objects, meshes: _meshes, ...sizes } = this.meshSet;
    const layout: Layout = {
      ...sizes,
      objects: objects.length,
      clipped: this.clipped,
      width: stage.size[0],
      height: stage.size[1],
      format: depthFormat(stage.depth.format),
      float64: stage.depth.arithmetic === 'float64',
      blended: !tableOf(stage.objects).states.every(isSolid),
    };
    this.reserve(bytesNeeded(layout, threads));
    const store = storeOf(this.buffer, layout, 0);
    if (!this.uploaded) upload(store, this.meshSet);
    this.uploaded = true;
    return store;
  }

  storedMesh(mesh: Mesh): StoredMesh {
    return this.meshSet.meshes.get(mesh) as StoredMesh;
  }

  /** Makes more room for clipped triangles, from the next `prepare` on. */
  growClipped(): void {
    this.clipped *= 4;
    this.uploaded = false;
  }

  private reserve(bytes: number): void {
    if (bytes <= this.buffer.byteLength) return;
    const pages = Math.ceil(bytes / PAGE_BYTES);
    if (pages >= MAX_PAGES) {
      throw new ZFightError(
        `this frame needs ${(bytes / 0x40000000).toFixed(1)} GB, and the renderer can address 4 GB. ` +
          'Use a smaller size, or draw the model in parts.',
      );
    }
    if (this.memory) {
      this.memory.grow(pages - this.memory.buffer.byteLength / PAGE_BYTES);
      this.buffer = this.memory.buffer;
    } else {
      this.buffer = new ArrayBuffer(bytes);
      this.uploaded = false;
    }
  }
}
