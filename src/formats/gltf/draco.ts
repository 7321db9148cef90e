import createDecoderModule from 'draco3dgltf/draco_decoder_gltf_nodejs.js';
import { wasmModule } from '#codecs';
import { ZFightError } from '../../errors.js';
import { checkLimit } from '../common/source.js';
import { type Accessor, COMPONENTS, SIZES, toFloats } from './accessors.js';
import { type Gltf, invalid, once } from './document.js';

interface DracoMesh {
  num_faces(): number;
  num_points(): number;
}

interface DracoAttribute {
  ptr: number;
  num_components(): number;
}

interface DracoQuantization {
  InitFromAttribute(attribute: DracoAttribute): boolean;
  quantization_bits(): number;
  min_value(axis: number): number;
  range(): number;
}

interface DracoDecoder {
  SkipAttributeTransform(type: number): void;
  DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: DracoMesh): { ok(): boolean };
  GetAttributeByUniqueId(mesh: DracoMesh, id: number): DracoAttribute;
  GetTrianglesUInt32Array(mesh: DracoMesh, bytes: number, pointer: number): boolean;
  GetAttributeDataArrayForAllPoints(
    mesh: DracoMesh,
    of: DracoAttribute,
    type: number,
    bytes: number,
    pointer: number,
  ): boolean;
}

const DATA_TYPES = {
  5120: 'DT_INT8',
  5121: 'DT_UINT8',
  5122: 'DT_INT16',
  5123: 'DT_UINT16',
  5125: 'DT_UINT32',
  5126: 'DT_FLOAT32',
} as const;

interface Draco
  extends Record<
    (typeof DATA_TYPES)[keyof typeof DATA_TYPES] | 'POSITION' | 'NORMAL' | 'COLOR' | 'TEX_COORD' | 'GENERIC',
    number
  > {
  Decoder: new () => DracoDecoder;
  Mesh: new () => DracoMesh;
  AttributeQuantizationTransform: new () => DracoQuantization;
  AttributeOctahedronTransform: new () => Pick<DracoQuantization, 'InitFromAttribute' | 'quantization_bits'>;
  HEAPU8: Uint8Array<ArrayBuffer>;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  destroy(object: object): void;
}

/** An attribute to take from the stream: its Draco id, and the accessor that says what form it has. */
export type DracoRequest = [name: string, id: number, accessor: Accessor];

export interface DracoResult {
  indices: Uint32Array;
  vertexCount: number;
  /** Null for one that the stream lacks, or has in another form. */
  attributes: Map<string, Float32Array | null>;
  /** Those of 32-bit whole numbers, which a float would round. */
  wholes: Map<string, Uint32Array>;
  /** The step of quantised positions. */
  grid?: number;
}

/** The options that start one of Draco's programs from its compiled module. */
export function dracoOptions(module: WebAssembly.Module): object {
  const silent = (): void => {};
  const instantiateWasm = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object => {
    WebAssembly.instantiate(module, imports).then(done);
    return {};
  };
  return { instantiateWasm, print: silent, printErr: silent };
}

/** Each model has an instance of its own, so a damaged stream cannot spoil the next model. */
export function decoderFor(gltf: Gltf): Promise<Draco> {
  return once(gltf, 'draco', async () => (await createDecoderModule(dracoOptions(await wasmModule('draco')))) as Draco);
}

/** The faces that a stream's header claims, in bitstream 2.2. Draco sets memory aside for them on trust. */
function statedFaces(bytes: Uint8Array): number {
  const [major, minor, , edgebreaker, , highFlags] = bytes.subarray(5, 11);
  if (major !== 2 || minor !== 2) return 0;
  let at = 11;
  const varint = (): number => {
    let value = 0;
    for (let scale = 1; at < bytes.length && scale < 1e12; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) break;
    }
    return value;
  };
  // Metadata comes first where there is any: one block an attribute, then the file's own, each with nested blocks.
  const skipString = (): void => {
    at += 1 + (bytes[at] ?? 0);
  };
  const skipMetadata = (): void => {
    for (let blocks = 1; blocks > 0 && at < bytes.length; ) {
      for (let entries = varint(); entries > 0 && at < bytes.length; entries--) {
        skipString();
        const length = varint();
        at += length;
      }
      blocks += varint() - 1;
      if (blocks > 0) skipString();
    }
  };
  if (highFlags & 0x80) {
    for (let attributes = varint(); attributes > 0 && at < bytes.length; attributes--) {
      varint();
      skipMetadata();
    }
    skipMetadata();
  }
  if (edgebreaker) {
    at++;
    varint();
  }
  return varint();
}

/** Turns grid numbers into positions by Draco's own float32 steps, in place, and returns the grid's step. */
function dequantize(draco: Draco, attribute: DracoAttribute, positions: Float32Array): number | undefined {
  const quantization = new draco.AttributeQuantizationTransform();
  let step: number | undefined;
  if (quantization.InitFromAttribute(attribute)) {
    step = Math.fround(quantization.range() / Math.fround((1 << quantization.quantization_bits()) - 1));
    const least = [0, 1, 2].map((axis) => quantization.min_value(axis));
    for (let at = 0; at < positions.length; at++) positions[at] = Math.fround(positions[at] * step) + least[at % 3];
  }
  draco.destroy(quantization);
  return step;
}

/** Decodes one primitive. */
export async function decodeDraco(
  gltf: Gltf,
  where: string,
  bytes: Uint8Array,
  wanted: DracoRequest[],
): Promise<DracoResult> {
  gltf.spent.dracoTriangles += statedFaces(bytes);
  checkLimit(gltf.source, 'triangles', gltf.spent.dracoTriangles);
  const draco = await decoderFor(gltf);
  const damaged = (): never => invalid(gltf, where, 'the Draco data is damaged');
  const copyOut = (length: number, write: (pointer: number) => boolean): ArrayBuffer => {
    const pointer = draco._malloc(length) >>> 0;
    if (pointer === 0 || !write(pointer)) damaged();
    const copy = draco.HEAPU8.buffer.slice(pointer, pointer + length);
    draco._free(pointer);
    return copy;
  };

  try {
    const decoder = new draco.Decoder();
    const mesh = new draco.Mesh();
    // The decoder tells its grid only where it is asked to leave positions on it.
    decoder.SkipAttributeTransform(draco.POSITION);
    if (!decoder.DecodeArrayToMesh(bytes, bytes.length, mesh).ok()) damaged();
    const vertexCount = mesh.num_points();
    const indexBytes = 12 * mesh.num_faces();
    const indices = new Uint32Array(copyOut(indexBytes, (to) => decoder.GetTrianglesUInt32Array(mesh, indexBytes, to)));
    const attributes: DracoResult['attributes'] = new Map();
    const wholes: DracoResult['wholes'] = new Map();
    let grid: number | undefined;
    for (const [name, id, accessor] of wanted) {
      const attribute = decoder.GetAttributeByUniqueId(mesh, id);
      const size = SIZES[accessor.type];
      if (attribute.ptr === 0 || attribute.num_components() !== size) {
        attributes.set(name, null);
        continue;
      }
      const kind = COMPONENTS[accessor.componentType].Array;
      const length = vertexCount * size * kind.BYTES_PER_ELEMENT;
      const type = draco[DATA_TYPES[accessor.componentType]];
      const data = copyOut(length, (to) =>
        decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, length, to),
      );
      const values = toFloats(new kind(data), accessor);
      if (name === 'POSITION') grid = dequantize(draco, attribute, values);
      attributes.set(name, values);
      if (kind === Uint32Array) wholes.set(name, new Uint32Array(data));
    }
    draco.destroy(mesh);
    draco.destroy(decoder);
    return { indices, vertexCount, attributes, wholes, grid };
  } catch (error) {
    if (error instanceof ZFightError) throw error;
    return damaged();
  }
}
