// Finds places for new data, and drops what it replaces. No old index changes, as an unknown extension may hold one.

import { groupBy } from '../../../lists.js';
import { elementOf } from '../accessors.js';
import { readRange, unpackMeshopt } from '../buffers.js';
import { type Gltf, item } from '../document.js';
import type { Meshopt } from '../schema.js';
import { objectsIn } from '../unchecked.js';
import { aligned, BufferWriter, ELEMENT_ARRAY_BUFFER } from './glb.js';
import { type AccessorJson, type GltfJson, Pending, type Reference, type ViewJson } from './json.js';
import { meshoptOf } from './layout.js';

export interface NewView {
  bytes: Uint8Array;
  /** The size of an element. */
  stride?: number;
  target?: number;
  /** How meshopt can pack it, if it can. */
  mode?: Meshopt['mode'];
  /** An old view, whose buffer and compression it takes. */
  like?: number;
}

/** A compressed view keeps its bytes unless more than this share of it is dead. */
const WORTH_UNPACKING = 0.2;

const numbersIn = (references: (Reference | undefined)[]): Set<number> =>
  new Set(
    references.flatMap((reference) =>
      reference instanceof Pending || reference === undefined ? [] : Number(reference),
    ),
  );

function usedAccessors({ meshes, nodes, skins, animations }: GltfJson): Set<number> {
  const primitives = objectsIn(meshes).flatMap((mesh) => objectsIn(mesh.primitives));
  return numbersIn([
    ...primitives.flatMap(({ attributes, indices, targets, extensions }) => [
      indices,
      extensions?.CESIUM_primitive_outline?.indices,
      ...objectsIn([attributes, ...objectsIn(targets)]).flatMap(Object.values),
    ]),
    ...nodes.flatMap(({ extensions }) => Object.values(extensions?.EXT_mesh_gpu_instancing?.attributes ?? {})),
    ...objectsIn(skins).map(({ inverseBindMatrices }) => inverseBindMatrices),
    ...objectsIn(animations).flatMap(({ samplers }) =>
      objectsIn(samplers).flatMap(({ input, output }) => [input, output]),
    ),
  ]);
}

/** The views that are read whole, and not through an accessor's range. */
function wholeViews(gltf: Gltf, { meshes, images, accessors }: GltfJson): Set<number> {
  const sparse = accessors.flatMap((own, at) =>
    own.sparse ? (item(gltf, 'accessors', at, 'accessors').sparse ?? []) : [],
  );
  return numbersIn([
    ...objectsIn(meshes).flatMap((mesh) =>
      objectsIn(mesh.primitives).map(({ extensions }) => extensions?.KHR_draco_mesh_compression?.bufferView),
    ),
    ...objectsIn(images).map(({ bufferView }) => bufferView),
    ...sparse.flatMap(({ indices, values }) => [indices.bufferView, values.bufferView]),
  ]);
}

export class Repack {
  private readonly gltf: Gltf;
  private readonly accessors: { pending: Pending; json: AccessorJson; replaces?: number }[] = [];
  private readonly views: [Pending, NewView][] = [];
  /** Old views that may have lost some of their use. */
  private readonly released = new Set<number>();

  constructor(gltf: Gltf) {
    this.gltf = gltf;
  }

  /** It takes the index of the one that it `replaces`, if nothing else uses that. */
  accessor(json: AccessorJson, replaces: number | undefined, view?: NewView): Pending {
    const pending = new Pending();
    this.accessors.push({
      pending,
      replaces,
      json: { ...json, bufferView: view && this.view(view), byteOffset: undefined },
    });
    return pending;
  }

  view(view: NewView): Pending {
    const pending = new Pending();
    this.views.push([pending, view]);
    return pending;
  }

  release(view: number): void {
    this.released.add(view);
  }

  /** Gives all that is pending its index. Returns the JSON, and the contents of each view that is new or smaller. */
  async settle(edited: GltfJson): Promise<{ json: GltfJson; contents: Map<number, Uint8Array> }> {
    const { gltf } = this;
    const json = { ...edited, accessors: [...edited.accessors], bufferViews: [...edited.bufferViews] };
    const taken = usedAccessors(json);
    for (const { pending, json: own, replaces } of this.accessors) {
      const isFree = replaces !== undefined && !taken.has(replaces);
      pending.index = isFree ? replaces : json.accessors.length;
      if (isFree) {
        const { bufferView, sparse } = item(gltf, 'accessors', replaces, 'accessors');
        for (const view of numbersIn([bufferView, sparse?.indices.bufferView, sparse?.values.bufferView]))
          this.release(view);
      }
      taken.add(pending.index);
      json.accessors[pending.index] = own;
    }

    const whole = wholeViews(gltf, json);
    const users = groupBy([...json.accessors.keys()], (at) => [...numbersIn([json.accessors[at].bufferView])][0]);
    const contents = new Map<number, Uint8Array>();
    const free: number[] = [];
    for (const view of [...this.released].filter((own) => !whole.has(own)).sort((a, b) => b - a)) {
      const own = users.get(view);
      const content = own && (await this.trimmed(json, view, own));
      if (content) contents.set(view, content);
      if (!own) free.push(view);
    }
    for (const [pending, view] of this.views) {
      pending.index = free.pop() ?? json.bufferViews.length;
      json.bufferViews[pending.index] = this.jsonOf(view);
      contents.set(pending.index, view.bytes);
    }
    // A view that is left over must still be a valid one.
    for (const view of free) {
      json.bufferViews[view] = this.jsonOf({ bytes: new Uint8Array(4), like: view });
      contents.set(view, new Uint8Array(4));
    }
    return { json, contents };
  }

  private jsonOf({ bytes, stride, target, mode, like = 0 }: NewView): ViewJson {
    const old = item(this.gltf, 'bufferViews', like, 'bufferViews');
    const [name, meshopt] = meshoptOf(old) ?? [];
    const isIndices = target === ELEMENT_ARRAY_BUFFER;
    const json = {
      buffer: old.buffer,
      byteLength: bytes.length,
      byteStride: target && !isIndices ? stride : undefined,
      target,
    };
    if (!name || !meshopt) return json;
    if (!stride || !mode) return { ...json, buffer: meshopt.buffer };
    const packed = {
      buffer: meshopt.buffer,
      byteLength: 0,
      byteStride: stride,
      count: bytes.length / stride,
      mode,
    };
    return { ...json, extensions: { [name]: packed } };
  }

  /** A view with only the ranges that its accessors use, which it moves up. Undefined where it is best left as it is. */
  private async trimmed(json: GltfJson, index: number, users: number[]): Promise<Uint8Array | undefined> {
    const { gltf } = this;
    const where = `bufferViews[${index}]`;
    const view = item(gltf, 'bufferViews', index, where);
    const meshopt = meshoptOf(view)?.[1];
    // Whole elements, whole triangles and whole words.
    const unit =
      (meshopt?.byteStride ?? (view.byteStride || 4)) *
      (meshopt?.mode === 'TRIANGLES' ? 6 : meshopt?.mode === 'INDICES' ? 2 : 1);
    const spans = users.map((user) => {
      const { byteOffset, count, ...form } = item(gltf, 'accessors', user, where);
      const { width } = elementOf(form);
      const end = byteOffset + (count - 1) * (view.byteStride || width) + width;
      return {
        user,
        byteOffset,
        start: byteOffset - (byteOffset % unit),
        end: Math.min(aligned(end, unit), view.byteLength),
      };
    });
    // Without its filter, so that packing it again changes no value.
    const bytes = await (meshopt
      ? unpackMeshopt(gltf, where, { ...meshopt, filter: 'NONE' })
      : readRange(gltf, where, view));
    const writer = new BufferWriter();
    const offsets = new Map<number, number>();
    let [reached, shift] = [0, 0];
    for (const { user, byteOffset, start, end } of spans.sort((a, b) => a.start - b.start)) {
      shift += Math.max(start - reached, 0);
      if (end > reached) writer.add(bytes.subarray(Math.max(start, reached), end), 1);
      reached = Math.max(reached, end);
      if (shift > 0) offsets.set(user, byteOffset - shift);
    }
    if (writer.length >= (meshopt ? 1 - WORTH_UNPACKING : 1) * view.byteLength) return undefined;
    for (const [user, byteOffset] of offsets) json.accessors[user] = { ...json.accessors[user], byteOffset };
    return writer.toBytes();
  }
}
