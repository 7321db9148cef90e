// The keys of a glTF file that an edit touches, as the file has them. The importer has checked them.

type Others = Record<string, unknown>;

/** An index that is only known once the whole file is laid out. */
export class Pending {
  index = -1;

  toJSON(): number {
    return this.index;
  }
}

export type Reference = number | Pending;
export type AttributesJson = Record<string, Reference>;

export interface PrimitiveJson extends Others {
  attributes: AttributesJson;
  indices?: Reference;
  targets?: AttributesJson[];
  extensions?: Others & {
    KHR_draco_mesh_compression?: { bufferView: Reference };
    CESIUM_primitive_outline?: { indices: Reference };
  };
}

export interface MeshJson extends Others {
  primitives: PrimitiveJson[];
}

export interface NodeJson extends Others {
  mesh?: number;
  children?: number[];
  extensions?: Others & { EXT_mesh_gpu_instancing?: { attributes: AttributesJson } };
}

export interface AccessorJson extends Others {
  bufferView?: Reference;
  byteOffset?: number;
}

export interface RangeJson extends Others {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

export interface ViewJson extends RangeJson {
  extensions?: Record<string, RangeJson>;
}

interface AnimationJson {
  samplers?: { input: number; output: number }[];
  channels?: Others[];
}

export interface GltfJson extends Others {
  nodes: NodeJson[];
  meshes: MeshJson[];
  accessors: AccessorJson[];
  bufferViews: ViewJson[];
  buffers: (Others & { uri?: string })[];
  images?: (Others & { uri?: string; bufferView?: number })[];
  skins?: { inverseBindMatrices?: number }[];
  animations?: AnimationJson[];
  extensionsRequired?: string[];
}
