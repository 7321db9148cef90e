// Seeded piles of parts that lie in one plane. Each seed has a few traits, so that a failure can be read.

import { EXTMeshGPUInstancing, KHRDracoMeshCompression, KHRMeshQuantization } from '@gltf-transform/extensions';
import { GltfBuilder } from '../../formats/fixtures/gltf.js';
import { pngOf } from '../../formats/fixtures/images.js';
import { gltfTransform } from '../../formats/fixtures/samples.js';
import { boundsOf, box, inverted, upright } from '../../support/models.js';
import { anyScale, type Random, seeded } from '../judge/vectors.js';

interface Piece {
  name: string;
  positions: number[];
  material: { alphaMode?: string; doubleSided?: boolean; pbrMetallicRoughness };
  /** The other side of a sheet, in a colour of its own. */
  hasBack?: boolean;
  isQuantised?: boolean;
  isSkinned?: boolean;
  hasMorph?: boolean;
  node: { translation?: number[]; scale?: number[]; extensions?: object };
  /** Runs once the piece is in the file. */
  placed: ((node: number) => void)[];
}

interface Workshop {
  gltf: GltfBuilder;
  random: Random;
  /** The node that holds all the others. */
  root: number;
}

// Every base has a face in z = 0 from 0,0 to 3,3.
const BASES: Record<string, (random: Random) => number[][]> = {
  slab: (random) => [box([0, 0, -0.2 - 2 * random()], [3, 3, 0])],
  sheet: () => [upright(0, 0, 0, 3, 3)],
  tiles: () => [0, 1, 2].map((x) => [0, 1, 2].flatMap((y) => upright(x, y, 0, 1, 1))),
  inlay: (random) => {
    const [x, lap] = [1 + random(), 0.02 + 0.03 * random()];
    return [[...upright(0, 0, 0, x + lap, 3), ...upright(x + 0.25, 0, 0, 2.75 - x, 3)], upright(x, 0, 0, 0.25, 3)];
  },
};

/** A regular polygon. Some hang over the base's edge. */
function decal(random: Random): number[] {
  const [x, y, turn, radius] = [3 * random(), 3 * random(), 7 * random(), 0.2 + 0.6 * random()];
  const sides = 3 + Math.floor(4 * random());
  const corner = (at: number) => {
    const angle = turn + (2 * Math.PI * at) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), 0];
  };
  return Array.from({ length: sides - 2 }, (_, at) => [corner(0), corner(at + 1), corner(at + 2)]).flat(2);
}

/** A box whose top is flush with the base. Some are flush with its side too, and some stick out. */
function block(random: Random): number[] {
  const [x, y] = [random() < 0.4 ? 0 : 3 * random() - 0.3, 3 * random() - 0.3];
  return box([x, y, -0.1 - random()], [x + 0.4 + random(), y + 0.4 + random(), 0]);
}

function use({ json }, name: string, isRequired = false): void {
  for (const list of isRequired ? ['extensionsUsed', 'extensionsRequired'] : ['extensionsUsed']) {
    json[list] = [...new Set([...(json[list] ?? []), name])];
  }
}

function mask({ material }: Piece, { gltf }: Workshop, alphaAt: (texel: number) => number): void {
  const texels = Array.from({ length: 16 }, (_, at) => [255, 255, 255, alphaAt(at)]);
  const source = gltf.add('images', { bufferView: gltf.view(pngOf(4, 4, texels.flat())), mimeType: 'image/png' });
  material.pbrMetallicRoughness.baseColorTexture = { index: gltf.add('textures', { source }) };
  material.alphaMode = 'MASK';
}

/** Turns a piece by up to half a degree, about a line through its middle. */
function tilt(piece: Piece, { random }: Workshop): void {
  const { min, max } = boundsOf(piece.positions);
  const [axis, slope] = [Math.floor(2 * random()), anyScale(random, 1e-5, 0.009)];
  const middle = (min[axis] + max[axis]) / 2;
  piece.positions = piece.positions.map((value, at, all) =>
    at % 3 === 2 ? value + slope * (all[at - 2 + axis] - middle) : value,
  );
}

function animate(node: number, { gltf }: Workshop): void {
  const from = gltf.json.nodes[node].translation ?? [0, 0, 0];
  const input = gltf.accessor([0, 1], 'SCALAR', { min: [0], max: [1] });
  const output = gltf.accessor([...from, from[0] + 1, from[1], from[2] + 0.3], 'VEC3');
  if (!gltf.json.animations) gltf.add('animations', { samplers: [], channels: [] });
  const [{ samplers, channels }] = gltf.json.animations;
  channels.push({ sampler: samplers.push({ input, output }) - 1, target: { node, path: 'translation' } });
}

const adopt = ({ gltf, root }: Workshop, node: object): number => {
  const index = gltf.add('nodes', node);
  gltf.json.nodes[root].children.push(index);
  return index;
};
const shift = ({ random }: Workshop) => [0.3 + random(), random() - 0.5, 0];

const TRAITS: Record<string, (piece: Piece, shop: Workshop) => unknown> = {
  tilted: tilt,
  masked: (piece, shop) => mask(piece, shop, (at) => (at === 0 || shop.random() < 0.4 ? 0 : 255)),
  'masked by nothing': (piece, shop) => mask(piece, shop, () => 200 + 55 * shop.random()),
  blended: ({ material }) => {
    material.alphaMode = 'BLEND';
    material.pbrMetallicRoughness.baseColorFactor[3] = 0.6;
  },
  quantised: (piece) => Object.assign(piece, { isQuantised: true }),
  'double-sided': ({ material }) => Object.assign(material, { doubleSided: true }),
  'back to back': (piece) => Object.assign(piece, { hasBack: boundsOf(piece.positions).min[2] > -0.05 }),
  skinned: (piece) => Object.assign(piece, { isSkinned: true }),
  morphed: (piece) => Object.assign(piece, { hasMorph: true }),
  jointed: ({ placed }, { gltf }) => placed.push((node) => gltf.add('skins', { joints: [node] })),
  animated: ({ placed }, shop) => placed.push((node) => animate(node, shop)),
  mirrored: ({ node }) => Object.assign(node, { scale: [-1, 1, 1], translation: [3, 0, 0] }),
  shared: ({ placed, name }, shop) =>
    placed.push((index) => {
      const { mesh, scale, translation = [0, 0, 0] } = shop.gltf.json.nodes[index];
      adopt(shop, {
        name: `${name} again`,
        mesh,
        scale,
        translation: shift(shop).map((value, axis) => value + translation[axis]),
      });
    }),
  instanced: (piece, shop) =>
    piece.placed.push((index) => {
      const node = shop.gltf.json.nodes[index];
      const moves = [0, 0, 0, ...shift(shop).map((value, axis) => value / (node.scale?.[axis] ?? 1))];
      node.extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: shop.gltf.accessor(moves, 'VEC3') } } };
      use(shop.gltf, 'EXT_mesh_gpu_instancing');
    }),
};

const STEP = 2 ** -12;

function primitiveOf(piece: Piece, positions: number[], material: object, { gltf }: Workshop) {
  const count = positions.length / 3;
  const each = (value: number[]) => Array(count).fill(value).flat();
  const uvs = positions.flatMap((value, at) => (at % 3 === 2 ? [] : [(value + positions[at - (at % 3) + 2]) / 2]));
  const attributes: Record<string, number> = { TEXCOORD_0: gltf.accessor(uvs, 'VEC2') };
  const unit = piece.isQuantised ? STEP : 1;
  if (piece.isQuantised) {
    const steps = positions.map((value) => Math.round(value / STEP));
    const padded = Int16Array.from(steps.flatMap((value, at) => (at % 3 === 2 ? [value, 0] : [value])));
    const bufferView = gltf.view(padded, { byteStride: 8 });
    attributes.POSITION = gltf.add('accessors', {
      bufferView,
      componentType: 5122,
      count,
      type: 'VEC3',
      ...boundsOf(steps),
    });
    use(gltf, 'KHR_mesh_quantization', true);
  } else attributes.POSITION = gltf.accessor(positions, 'VEC3', boundsOf(positions));
  if (piece.isSkinned) {
    attributes.JOINTS_0 = gltf.accessor(new Uint8Array(4 * count), 'VEC4');
    attributes.WEIGHTS_0 = gltf.accessor(each([1, 0, 0, 0]), 'VEC4');
  }
  const moves = each([0.5 / unit, 0, 0.25 / unit]);
  return {
    attributes,
    indices: gltf.accessor(Uint16Array.from(Array(count).keys()), 'SCALAR'),
    material: gltf.add('materials', material),
    targets: piece.hasMorph ? [{ POSITION: gltf.accessor(moves, 'VEC3', boundsOf(moves)) }] : undefined,
  };
}

function place(piece: Piece, shop: Workshop): void {
  const { gltf } = shop;
  const { name, positions, material, node } = piece;
  const [red, green, blue, alpha] = material.pbrMetallicRoughness.baseColorFactor;
  const back = {
    ...material,
    pbrMetallicRoughness: { ...material.pbrMetallicRoughness, baseColorFactor: [1 - red, 1 - green, 1 - blue, alpha] },
  };
  const mesh = gltf.mesh(
    primitiveOf(piece, positions, material, shop),
    ...(piece.hasBack ? [primitiveOf(piece, inverted(positions), back, shop)] : []),
  );
  if (piece.isQuantised) node.scale = (node.scale ?? [1, 1, 1]).map((value) => value * STEP);
  if (piece.isSkinned) {
    // Its joint alone places a skinned mesh.
    gltf.root({
      name,
      mesh,
      skin: gltf.add('skins', {
        joints: [
          adopt(shop, { name: `${name} joint`, translation: node.translation, scale: node.scale?.map(Math.abs) }),
        ],
      }),
    });
    return;
  }
  const index = adopt(shop, { name, mesh, ...node });
  for (const then of piece.placed) then(index);
}

async function withDraco(bytes: Uint8Array): Promise<Uint8Array> {
  const io = (await gltfTransform()).registerExtensions([EXTMeshGPUInstancing, KHRMeshQuantization]);
  const document = await io.readBinary(bytes);
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  return io.writeBinary(document);
}

export async function pileOf(seed: number): Promise<{ bytes: Uint8Array; traits: string[] }> {
  const random = seeded(seed);
  const anyOf = (list: string[]) => list[Math.floor(random() * list.length)];
  const names = Object.keys(TRAITS);
  const traits = [...new Set([names[seed % names.length], anyOf(names), anyOf(names)])];
  const base = anyOf(Object.keys(BASES));
  const [isTurned, isDraco] = [random() < 0.6, seed % 5 === 0 && !traits.includes('quantised')];

  const gltf = new GltfBuilder();
  const turn = [0, 0, 0, 0].map(() => random() - 0.5);
  const size = anyScale(random, 0.3, 5);
  const pose = {
    rotation: turn.map((value) => value / Math.hypot(...turn)),
    translation: turn.slice(1).map((value) => 9 * value),
  };
  const shop = {
    gltf,
    random,
    root: gltf.root({ name: 'pile', children: [], scale: [size, size, size], ...(isTurned && pose) }),
  };
  const bases = BASES[base](random);
  const others = Array.from({ length: 2 + Math.floor(5 * random()) }, () => (random() < 0.65 ? decal : block)(random));
  [...bases, ...others].forEach((positions, at) => {
    const baseColorFactor = [...[0.13, 0.37, 0.71].map((step) => ((at + 1) * step) % 1), 1];
    const name = at < bases.length ? `${base} ${at}` : `piece ${at}`;
    const piece: Piece = {
      name,
      positions,
      material: { pbrMetallicRoughness: { baseColorFactor } },
      node: {},
      placed: [],
    };
    for (const trait of traits) {
      const isCertain = at === bases.length && trait === traits[0];
      if (isCertain || random() < (at < bases.length ? 0.2 : 0.4)) TRAITS[trait](piece, shop);
    }
    place(piece, shop);
  });
  const bytes = isDraco ? await withDraco(gltf.glb()) : gltf.glb();
  return { bytes, traits: [base, ...traits, ...(isTurned ? ['turned'] : []), ...(isDraco ? ['Draco'] : [])] };
}
