// Models that fight, built to trip up a careless line.
import type { Change } from '../../../src/advise/advice.js';
import { type Node, type Primitive, quad, tube } from '../../advise/models.js';

export interface Case {
  nodes: Node[];
  camera: object;
  /** The remedies that each engine must be offered. One that is left out does not run the case. */
  remedies: Record<string, string[]>;
  depth?: object;
  /** Engines that draw it well already, as the scene states a worse setting than theirs. */
  calmIn?: string[];
  /** zfight is given a capture of the engine's frame, and not the model. */
  isCaptured?: boolean;
  /** Remedies that must come as a sentence, with no line. All others must have lines. */
  byHand?: string[];
  /** The polygon offset that the mesh called "decal" starts with. */
  offset?: { factor: number; units: number };
  /** In three.js, each node's primitives become the groups of one mesh. */
  hasGroups?: boolean;
}

/** Reversed depth has other lines in a float buffer than in an integer one. */
export const remedyOf = (change: Change): string =>
  change.kind === 'reversed' && change.format !== 'float32' ? 'reversed integer' : change.kind;

const [RED, GREEN, BLUE, YELLOW, TWO_SIDED, TWO_SIDED_TOO] = [0, 1, 2, 3, 4, 5];
const NEARBY = { position: [2, 1.5, 9], target: [0, 0, 0], fov: 45, near: 0.1, far: 1000 };
const inScript = (...remedies: string[]) => ({ three: remedies, babylon: remedies, playcanvas: remedies });

/** Under a parent that is turned, and scaled unevenly. */
const turned = (children: Node[], more = {}): Node[] => [
  { name: 'root', rotation: [0, Math.sin(0.2), 0, Math.cos(0.2)], scale: [1.2, 0.9, 0.5], children, ...more },
];
const node = (name: string | undefined, primitives: Primitive[], x = 0, y = 0, more = {}): Node => ({
  name,
  primitives,
  translation: [x, y, 0],
  ...more,
});
const lamp = (name: string, material: number): Node => ({
  name,
  primitives: [quad(0.5, 0.5, material)],
  translation: [0.5, 0.5, 1],
});
/** The same quad in many cells, whose depths round otherwise than the whole one's. */
function recut({ positions: [left, bottom, z, right, , , , top], material }: Primitive): Primitive {
  const [width, height] = [(right - left) / 7, (top - bottom) / 7];
  const cells = Array.from({ length: 49 }, (_, at) =>
    quad(width, height, material, [left + width * ((at % 7) + 0.5), bottom + height * (Math.floor(at / 7) + 0.5), z]),
  );
  const indices = cells.flatMap((cell, at) => cell.indices.map((index) => index + 4 * at));
  return { positions: cells.flatMap((cell) => cell.positions), indices, material };
}
const tile = [quad(1.3, 1.3, YELLOW)];
/** Half a quad, so that it does not fill its box, with a vertex that no triangle uses. */
const WEDGE = { ...quad(2, 2, YELLOW), indices: [0, 1, 2] };

/** A sign just in front of a wall, which is drawn later and so wins a tie. */
const gap = (side: number, apart: number) => [
  node('sign', [quad(0.6 * side, 0.6 * side, RED, [0, 0, 2 * apart])]),
  node('wall', [recut(quad(side, side, GREEN))]),
];

/** Its joint, the first node of the file, takes it far from where its vertices say. */
const skinned = (name?: string): Node[] => [
  { translation: [-1, 0.5, 0] },
  { name, primitives: [{ ...quad(2, 2, YELLOW), isSkinned: true }], joint: 0 },
  node(undefined, [recut(quad(6, 5, RED))]),
];
/** A sign and its wall, and a flag that has the sign's material. */
const poster = [recut(quad(3, 3, BLUE)), quad(1.5, 1.5, RED), quad(1, 1, RED, [0, 2.2, 0])];

export const CASES: Record<string, Case> = {
  'shared materials and meshes, children, primitives, and names that are rewritten, repeated or missing': {
    nodes: turned([
      node('wall', [quad(2.4, 2.4, RED)], -2.6, 1.4),
      node('Sign.001 [a/b]: "x"', [quad(1.3, 1.3, GREEN)], -2.6, 1.4, { children: [lamp('lamp', BLUE)] }),
      node('green wall', [quad(2.4, 2.4, GREEN)], 0, 1.4),
      node(undefined, [quad(1.3, 1.3, BLUE)], 0, 1.4),
      node('poster', [quad(2.4, 2.4, BLUE), quad(1.3, 1.3, RED)], 2.6, 1.4),
      node('low wall', [quad(5, 2.4, RED)], -1.3, -1.4),
      node('tile', tile, -2.6, -1.4, { children: [lamp('tile lamp', GREEN)] }),
      node('tile', tile, 2.6, -1.4),
      node('tile', tile, 0, -1.4),
    ]),
    camera: NEARBY,
    remedies: inScript('offset', 'move'),
  },
  'captured meshes that have no names, and are turned off the axes': {
    nodes: turned([
      node(undefined, [recut(quad(4, 4, RED))], -1),
      node(undefined, [WEDGE], -1, 0.5, { rotation: [0, 0, Math.sin(0.3), Math.cos(0.3)] }),
      node(undefined, [WEDGE], 2.6),
    ]),
    camera: NEARBY,
    remedies: inScript('offset', 'move'),
    isCaptured: true,
  },
  'a captured sleeve, scaled and mirrored': {
    nodes: turned([node(undefined, [tube(2, 6, RED)]), node(undefined, [tube(2, 2.5, BLUE)], 0, 0.3)], {
      scale: [-0.5, 0.9, 0.5],
    }),
    camera: NEARBY,
    remedies: inScript('offset', 'grow'),
    isCaptured: true,
  },
  'a captured skin that has no name': {
    nodes: skinned(),
    camera: NEARBY,
    remedies: inScript('offset', 'move'),
    byHand: ['offset', 'move'],
    isCaptured: true,
  },
  'a captured skin that has a name': {
    nodes: skinned('cape.001'),
    camera: NEARBY,
    remedies: { three: ['offset', 'move'] },
    byHand: ['move'],
    isCaptured: true,
  },
  'captured instances that have no name': {
    nodes: [
      node(undefined, [recut(quad(6, 5, RED))]),
      node(undefined, tile, 0, 0, {
        instances: [
          [-1, 0, 0],
          [1, 1, 0],
        ],
      }),
    ],
    camera: NEARBY,
    remedies: inScript('offset', 'move'),
    byHand: ['offset', 'move'],
    isCaptured: true,
  },
  'captured groups of one mesh, whose geometry another has too': {
    nodes: turned([node('poster', poster, -1.7), node(undefined, poster, 1.7)]),
    camera: NEARBY,
    remedies: { three: ['offset', 'move'] },
    byHand: ['move'],
    isCaptured: true,
    hasGroups: true,
  },
  'a captured group that copies another': {
    nodes: turned([node('wall', [quad(4, 3, RED), recut(quad(4, 3, GREEN)), quad(1, 1, GREEN, [0, 2.2, 0])])]),
    camera: NEARBY,
    remedies: { three: ['remove'] },
    byHand: ['move'],
    isCaptured: true,
    hasGroups: true,
  },
  'an offset that shows through': {
    nodes: turned([
      node('wall', [recut(quad(5, 5, GREEN))]),
      node('decal', [quad(3, 3, RED)]),
      node('shelf', [quad(2, 2, BLUE, [1, 1, 0.2])]),
    ]),
    camera: NEARBY,
    offset: { factor: -1, units: -20000 },
    remedies: inScript('smaller-offset'),
  },
  'a leaf that shares its mesh': {
    nodes: turned([node('wall', [quad(4, 4, RED)], -1), node('tile.001', tile, -1), node('tile.002', tile, 2.6)]),
    camera: NEARBY,
    remedies: { cesium: ['move'] },
  },
  'a duplicate with children': {
    nodes: turned([
      node('wall', [quad(5, 4, RED)], 0, 0, { children: [lamp('lamp', BLUE)] }),
      node('wall.001', [recut(quad(5, 4, GREEN))], 0, 0, {
        children: [{ ...lamp('vase', YELLOW), translation: [-1, -1, 1] }],
      }),
    ]),
    camera: NEARBY,
    remedies: inScript('remove'),
  },
  'a duplicate of which only one is a leaf': {
    nodes: turned([
      node('wall', [quad(5, 4, RED)], 0, 0, { children: [lamp('lamp', BLUE)] }),
      node('wall.001', [recut(quad(5, 4, GREEN))]),
    ]),
    camera: NEARBY,
    remedies: { cesium: ['remove'] },
  },
  'faces back to back, whose material another needs on both sides': {
    nodes: turned([
      node('back', [recut(quad(3, 3, TWO_SIDED))], -1.5, 0, { rotation: [0, 1, 0, 0] }),
      node('front', [quad(3, 3, TWO_SIDED_TOO)], -1.5),
      node('flag', [quad(2, 2, TWO_SIDED)], 2, 0, { rotation: [0, 1, 0, 0] }),
    ]),
    camera: NEARBY,
    remedies: inScript('cull'),
  },
  'a sleeve on an arm': {
    nodes: turned([node('arm', [tube(2, 6, RED)]), node('sleeve', [tube(2, 2.5, BLUE)], 0, 0.3)]),
    camera: NEARBY,
    remedies: inScript('offset', 'grow'),
  },
  'a sign far away': {
    // The beam is out of view. CesiumJS would otherwise fit its own near plane to the wall.
    nodes: turned([...gap(300, 0.03), node('beam', [quad(3000, 1, BLUE, [0, 900, 0])])]),
    camera: { ...NEARBY, position: [190, 5, 460], collisionRadius: 15 },
    // SwiftShader snaps vertices to sixteenths of a pixel, which matters for so small a gap.
    depth: { strategy: 'standard', subpixelBits: 4 },
    remedies: {
      three: ['near', 'pivot', 'reversed', 'logarithmic', 'offset', 'move'],
      babylon: ['near', 'pivot', 'logarithmic', 'offset', 'move'],
      playcanvas: ['near', 'pivot', 'offset', 'move'],
      cesium: ['near', 'pivot', 'logarithmic', 'partitioned', 'move'],
    },
  },
  'logarithmic depth for each vertex': {
    // No engine of today has it. Their standard depth fights here too.
    nodes: gap(300, 0.2),
    camera: { ...NEARBY, position: [190, 5, 460], near: 0.01 },
    depth: { strategy: 'logarithmic-vertex', subpixelBits: 4 },
    remedies: { three: ['per-pixel'], babylon: ['per-pixel'] },
  },
  'a far plane that takes most of a 16-bit buffer': {
    nodes: gap(5, 0.00004),
    camera: { ...NEARBY, position: [0, 0, 9], near: 8.5 },
    depth: { strategy: 'standard', format: 'uint16' },
    remedies: { ...inScript('far'), cesium: ['far'] },
    calmIn: ['three', 'babylon', 'playcanvas', 'cesium'],
  },
  'a gap of a few depth steps': {
    nodes: gap(300, 0.065),
    camera: { ...NEARBY, position: [0, 0, 460] },
    remedies: { three: ['reversed integer'] },
  },
  'a 16-bit buffer': {
    nodes: turned(gap(20, 0.02)),
    camera: { ...NEARBY, position: [4, 3, 30] },
    depth: { format: 'uint16' },
    remedies: { three: ['format'] },
    calmIn: ['three'],
  },
  'an orthographic camera': {
    nodes: turned(gap(5, 0.001)),
    camera: { ...NEARBY, height: 7, far: 1e6 },
    depth: { strategy: 'standard' },
    remedies: { ...inScript('planes'), cesium: ['planes'] },
    calmIn: ['cesium'],
  },
  'a camera on a rig, far from the origin': {
    nodes: turned(gap(5, 0.0005), { translation: [30000, 0, -40000] }),
    camera: { ...NEARBY, position: [30003.5, 0.1, -39991.7], target: [30000, 0, -40000], near: 1 },
    depth: { transform: 'precomposed', subpixelBits: 4 },
    remedies: { three: ['recentre'], babylon: ['camera-relative', 'recentre'], playcanvas: ['recentre'] },
    calmIn: ['three'],
  },
};
