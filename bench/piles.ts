// Models for `scan` and `fix` whose faces all lie in one plane, in different colours. Each is a GLB that varies by seed.

import { Document, NodeIO } from '@gltf-transform/core';
import { seededRandom } from '../src/geometry/math.js';

/** Points in the plane, as x and y, and the triangles between them. */
interface Sheet {
  name: string;
  points: number[];
  indices: number[];
}

/** Gives a number within a tenth of the one that it is given. */
type About = (value: number) => number;

function grid(name: string, x: number, y: number, side: number, cells = 1): Sheet {
  const sheet: Sheet = { name, points: [], indices: [] };
  for (let row = 0; row <= cells; row++) {
    for (let column = 0; column <= cells; column++) {
      const [at, above] = [row * (cells + 1) + column, (row + 1) * (cells + 1) + column];
      sheet.points.push(x + (side * column) / cells, y + (side * row) / cells);
      if (row < cells && column < cells) sheet.indices.push(at, at + 1, above + 1, at, above + 1, above);
    }
  }
  return sheet;
}

function fan(name: string, x: number, y: number, radius: number, triangles: number): Sheet {
  const angles = Array.from({ length: triangles }, (_, at) => (2 * Math.PI * at) / triangles);
  return {
    name,
    points: [x, y, ...angles.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)])],
    indices: angles.flatMap((_, at) => [0, 1 + at, 1 + ((at + 1) % triangles)]),
  };
}

const SHEETS = {
  /** Two square grids, one a little within the other. */
  grids(triangles: number, about: About): Sheet[] {
    const [cells, side] = [Math.round(Math.sqrt(triangles / 4)), about(4)];
    return [grid('lower', 0, 0, side, cells), grid('upper', about(0.1), about(0.1), side - about(0.25), cells)];
  },
  /** Two discs, each a fan about its centre, with the centres apart. */
  fans: (triangles: number, about: About): Sheet[] => [
    fan('lower', 0, 0, about(2), triangles / 2),
    fan('upper', about(0.7), about(0.3), about(1.8), triangles / 2),
  ],
  /** Squares in rows on a wall of two triangles. The wall grows with them, so that each stays plain. */
  decals(count: number, about: About): Sheet[] {
    const [across, pitch] = [Math.ceil(Math.sqrt(count)), about(0.5)];
    const start = (cell: number) => pitch * (cell + about(0.2));
    const decals = Array.from({ length: count }, (_, at) =>
      grid(`decal${at}`, start(at % across), start(Math.floor(at / across)), pitch * about(0.55)),
    );
    return [grid('wall', 0, 0, across * pitch), ...decals];
  },
  /** Squares of 2 m, each shifted a little from the last, and 1 m in all. */
  staggered(count: number, about: About): Sheet[] {
    const [side, x, y] = [about(2), about(0.8), about(0.6)];
    return Array.from({ length: count }, (_, at) => grid(`square${at}`, (x * at) / count, (y * at) / count, side));
  },
};

/** The plane is upright, and turned about y. Each sheet is a node with a material of its own. */
export function pileGlb(kind: keyof typeof SHEETS, size: number, seed: number): Promise<Uint8Array> {
  const random = seededRandom(seed);
  const [turn, hue] = [random() - 0.5, random()];
  const document = new Document();
  const [buffer, scene] = [document.createBuffer(), document.createScene()];
  const accessor = (type: 'VEC3' | 'SCALAR', array: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>) =>
    document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  SHEETS[kind](size, (value) => value * (0.9 + 0.2 * random())).forEach(({ name, points, indices }, index) => {
    const positions = new Float32Array(1.5 * points.length);
    for (let at = 0; at < points.length; at += 2) {
      positions.set([points[at] * Math.cos(turn), points[at + 1], -points[at] * Math.sin(turn)], 1.5 * at);
    }
    const [red, green, blue] = [0.618034, 0.414214, 0.732051].map((step) => (hue + index * step) % 1);
    const primitive = document
      .createPrimitive()
      .setAttribute('POSITION', accessor('VEC3', positions))
      .setIndices(accessor('SCALAR', Uint32Array.from(indices)))
      .setMaterial(document.createMaterial().setBaseColorFactor([red, green, blue, 1]));
    scene.addChild(document.createNode(name).setMesh(document.createMesh().addPrimitive(primitive)));
  });
  return new NodeIO().writeBinary(document);
}
