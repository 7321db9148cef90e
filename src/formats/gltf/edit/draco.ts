// Packs a mended primitive again. Each grid is a finer copy of the old one, so no old vertex moves.

import createEncoderModule from 'draco3dgltf/draco_encoder_gltf_nodejs.js';
import { encoderModule } from '#draco-encoder';
import { readView } from '../buffers.js';
import { type Gltf, invalid, once } from '../document.js';
import { decoderFor, dracoOptions } from '../draco.js';
import { objectsWithin, valueAt } from '../unchecked.js';
import type { Rebuilt, WrittenColumn } from './rebuild.js';
import { isPosition, type StoredPrimitive } from './stored.js';

const ADDERS = {
  5120: 'AddInt8Attribute',
  5121: 'AddUInt8Attribute',
  5122: 'AddInt16Attribute',
  5123: 'AddUInt16Attribute',
  5125: 'AddUInt32Attribute',
  5126: 'AddFloatAttribute',
} as const;
const ROLES = ['POSITION', 'NORMAL', 'COLOR', 'TEX_COORD', 'GENERIC'] as const;

type Adder = (mesh: object, role: number, count: number, size: number, data: ArrayLike<number>) => number;

interface DracoEncoding
  extends Record<(typeof ROLES)[number] | 'MESH_SEQUENTIAL_ENCODING' | 'MESH_EDGEBREAKER_ENCODING', number> {
  Mesh: new () => object;
  MeshBuilder: new () => Record<(typeof ADDERS)[keyof typeof ADDERS], Adder> & {
    AddFacesToMesh(mesh: object, count: number, indices: Uint32Array): void;
    SetNormalizedFlagForAttribute(mesh: object, id: number, normalized: boolean): void;
  };
  ExpertEncoder: new (
    mesh: object,
  ) => {
    SetEncodingMethod(method: number): void;
    SetSpeedOptions(encoding: number, decoding: number): void;
    SetAttributeQuantization(id: number, bits: number): void;
    SetAttributeExplicitQuantization(id: number, bits: number, size: number, origin: number[], range: number): void;
    SetTrackEncodedProperties(track: boolean): void;
    EncodeToDracoBuffer(deduplicate: boolean, out: object): number;
    GetNumberOfEncodedPoints(): number;
    GetNumberOfEncodedFaces(): number;
  };
  DracoInt8Array: new () => { GetValue(at: number): number };
  destroy(object: object): void;
}

interface Packing {
  /** Of stored positions. */
  precision?: number;
  spareBits: number;
  keepsNumbering: boolean;
}

/** Normals have only `bits`. */
interface Grid {
  bits: number;
  origin?: number[];
  range?: number;
}

/** Float32 holds no finer grid. */
const MOST_BITS = 24;
/** Up to here, float32 finds an old vertex's own step. Spare bits go no farther. */
const EXACT_BITS = 22;
/** A new vertex's other values are this near, as a share of their range or of one tile: an eighth of a texel in 4,096. */
const FINE_STEP = 1 / (1 << 14);

/** Draco works in float32, and so does this. */
const stepOf = ({ bits, range = 1 }: Grid): number => Math.fround(range / ((1 << bits) - 1));

/** By each attribute's name. One that is stored exactly has none. */
async function gridsOf(gltf: Gltf, { primitive, columns, where }: StoredPrimitive): Promise<Map<string, Grid>> {
  const { bufferView = 0, attributes = {} } = primitive.extensions?.KHR_draco_mesh_compression ?? {};
  const [draco, bytes] = [await decoderFor(gltf), await readView(gltf, bufferView, where)];
  const [decoder, mesh] = [new draco.Decoder(), new draco.Mesh()];
  for (const role of ROLES) decoder.SkipAttributeTransform(draco[role]);
  decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
  const grids = new Map<string, Grid>();
  for (const { name, size } of columns.filter((column) => column.target === undefined && column.name in attributes)) {
    const attribute = decoder.GetAttributeByUniqueId(mesh, attributes[name]);
    const [linear, octahedral] = [new draco.AttributeQuantizationTransform(), new draco.AttributeOctahedronTransform()];
    if (octahedral.InitFromAttribute(attribute)) grids.set(name, { bits: octahedral.quantization_bits() });
    else if (linear.InitFromAttribute(attribute)) {
      grids.set(name, {
        bits: linear.quantization_bits(),
        origin: Array.from({ length: size }, (_, axis) => linear.min_value(axis)),
        range: linear.range(),
      });
    }
    for (const object of [linear, octahedral]) draco.destroy(object);
  }
  for (const object of [decoder, mesh]) draco.destroy(object);
  return grids;
}

/** How often a grid's step must be halved to be no longer than `step`. */
function halvingsFor(grid: Grid, step: number): number {
  let extra = 0;
  while (grid.bits + extra < MOST_BITS && stepOf(grid) / (1 << extra) > step) extra++;
  return extra;
}

/** The most that a texture transform of the file enlarges its coordinates by. */
function tilingOf(gltf: Gltf): number {
  let most = 1;
  for (const holder of objectsWithin(gltf.json.materials)) {
    for (const scale of [valueAt(holder, 'KHR_texture_transform', 'scale')].flat())
      most = Math.max(most, Math.abs(Number(scale)) || 0);
  }
  return most;
}

function extraBitsFor(gltf: Gltf, column: WrittenColumn, grid: Grid, { addedCount }: Rebuilt, packing: Packing) {
  if (isPosition(column)) {
    const spare = addedCount > 0 ? Math.min(packing.spareBits, EXACT_BITS - grid.bits) : 0;
    return Math.max(halvingsFor(grid, packing.precision ?? Infinity), spare);
  }
  if (addedCount === 0 || column.kind === 'id') return 0;
  const { range = 1 } = grid;
  const tile = column.name.startsWith('TEXCOORD_') ? 1 / once(gltf, 'tiling', () => tilingOf(gltf)) : range;
  // The 1% keeps a grid of 2^14 - 1 steps from being halved once more.
  return halvingsFor(grid, 1.01 * FINE_STEP * tile);
}

/** The old grid with each step halved `extra` times, and wide enough for a column's values. */
function finerGrid(grid: Grid, extra: number, { size, data }: WrittenColumn): Required<Grid> {
  const { origin = [] } = grid;
  const step = stepOf(grid) / (1 << extra);
  const [least, most] = [[...origin], [...origin]];
  for (let at = 0; at < data.length; at++) {
    least[at % size] = Math.min(least[at % size], data[at]);
    most[at % size] = Math.max(most[at % size], data[at]);
  }
  const start = origin.map((value, axis) => value - step * Math.round((value - least[axis]) / step));
  const steps = Math.max(...most.map((value, axis) => Math.round((value - start[axis]) / step)), 1);
  const bits = 32 - Math.clz32(steps);
  return { bits, origin: start, range: step * ((1 << bits) - 1) };
}

export interface Packed {
  bytes: Uint8Array;
  /** Draco's id of each attribute. */
  ids: Record<string, number>;
  vertexCount: number;
  triangleCount: number;
}

/** The file's columns that the old stream lacked stay outside the new one. */
export async function packDraco(
  gltf: Gltf,
  stored: StoredPrimitive,
  rebuilt: Rebuilt,
  packing: Packing,
): Promise<Packed> {
  const draco = await once(
    gltf,
    'draco encoder',
    async () => (await createEncoderModule(dracoOptions(await encoderModule()))) as DracoEncoding,
  );
  const grids = await once(gltf, `grids ${stored.where}`, () => gridsOf(gltf, stored));
  const old = stored.primitive.extensions?.KHR_draco_mesh_compression?.attributes ?? {};
  const columns = rebuilt.columns.filter(
    ({ name, target, index }) => target === undefined && (name in old || index === undefined),
  );
  const [builder, mesh, out] = [new draco.MeshBuilder(), new draco.Mesh(), new draco.DracoInt8Array()];
  builder.AddFacesToMesh(mesh, rebuilt.indices.length / 3, rebuilt.indices);
  const ids: Packed['ids'] = {};
  for (const { name, size, data, accessor } of columns) {
    const role = ROLES.find((own) => name.startsWith(own.replace('_', ''))) ?? 'GENERIC';
    ids[name] = builder[ADDERS[accessor.componentType]](mesh, draco[role], rebuilt.vertexCount, size, data);
    if (accessor.normalized) builder.SetNormalizedFlagForAttribute(mesh, ids[name], true);
  }
  const encoder = new draco.ExpertEncoder(mesh);
  for (const column of columns) {
    const grid = grids.get(column.name);
    if (!grid) continue;
    const finer = grid.origin && finerGrid(grid, extraBitsFor(gltf, column, grid, rebuilt, packing), column);
    if (finer)
      encoder.SetAttributeExplicitQuantization(ids[column.name], finer.bits, column.size, finer.origin, finer.range);
    else encoder.SetAttributeQuantization(ids[column.name], grid.bits);
  }
  // Data outside the stream, such as morph targets or an outline, needs the vertices to stay in their order.
  const keepsOrder = packing.keepsNumbering || rebuilt.outline !== undefined || columns.length < rebuilt.columns.length;
  encoder.SetEncodingMethod(keepsOrder ? draco.MESH_SEQUENTIAL_ENCODING : draco.MESH_EDGEBREAKER_ENCODING);
  // Under 4, Draco predicts normals from the faces around them, and decodes wrong ones where two lie back to back.
  encoder.SetSpeedOptions(5, 5);
  encoder.SetTrackEncodedProperties(true);
  const length = encoder.EncodeToDracoBuffer(!keepsOrder, out);
  if (length <= 0) invalid(gltf, stored.where, 'Draco cannot pack this primitive again');
  const bytes = new Uint8Array(length).map((_, at) => out.GetValue(at));
  const packed = {
    bytes,
    ids,
    vertexCount: encoder.GetNumberOfEncodedPoints(),
    triangleCount: encoder.GetNumberOfEncodedFaces(),
  };
  for (const object of [encoder, builder, mesh, out]) draco.destroy(object);
  return packed;
}
