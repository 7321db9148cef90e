// Faces name their vertices by counting lines, so a new vertex can only follow all the old ones.

import { cached, remembered } from '../../cached.js';
import { groupBy } from '../../lists.js';
import type { SceneObject } from '../../scene/stage.js';
import { type Attribute, blendVertex } from '../common/attributes.js';
import { type Corner, type Editor, type Edits, type ModelFiles, type Stored, verticesOf } from '../common/edit.js';
import { fitsFloat32, sequence } from '../common/mesh.js';
import type { Source } from '../common/source.js';
import { linesOf, numberText, openText } from '../common/text-file.js';
import { type Corners, cornersOf } from './index.js';
import { type ObjFile, parseObj } from './parse.js';

const VERTEX_KEYWORDS = ['v', 'vt', 'vn'];
/** The statements that say what a face belongs to, and how each is taken back. */
const STATE = { o: 'o', g: 'g', usemtl: 'usemtl (null)', s: 's off' };
type ObjState = Record<string, string | undefined>;

/** Each corner is a stored vertex of its own. */
interface ObjStored extends Stored {
  /** For each corner: its `v`, `vt` and `vn`, from 1, where 0 is none. */
  numbers: [Uint32Array, Uint32Array, Uint32Array];
}

function storedFrom(obj: ObjFile, { vertices, uvs, normals }: Corners): ObjStored {
  const isSound = (vertex: number): boolean => obj.positions.subarray(3 * vertex, 3 * vertex + 3).every(fitsFloat32);
  const kept = sequence(vertices.length).filter((at) =>
    vertices.subarray(at - (at % 3), at - (at % 3) + 3).every(isSound),
  );
  const numbers: ObjStored['numbers'] = [
    kept.map((at) => vertices[at] + 1),
    kept.map((at) => uvs[at]),
    kept.map((at) => normals[at]),
  ];
  const column = (
    name: string,
    kind: Attribute['kind'],
    size: number,
    pool: ArrayLike<number>,
    of: Uint32Array,
  ): Attribute => ({
    name,
    kind,
    size,
    values: new Float64Array(size * of.length).map(
      (_, at) => pool[size * (of[Math.floor(at / size)] - 1) + (at % size)] ?? Number.NaN,
    ),
  });
  const attributes = [
    column('v', 'linear', 3, obj.colors, numbers[0]),
    column('vt', 'linear', 2, obj.uvs, numbers[1]),
    column('vn', 'direction', 3, obj.normals, numbers[2]),
  ];
  return { corners: sequence(kept.length), attributes, numbers, motionOf: () => '' };
}

/** The lines of each kind that are added, by their text, with the number that each will have. */
type Pools = { count: number; added: Map<string, number> }[];

function referenceTo(stored: ObjStored, { triangle, weights, position }: Corner, pools: Pools): number[] {
  const vertices = verticesOf(stored, triangle);
  const own = weights.includes(0) ? vertices[weights.indexOf(1)] : undefined;
  const [color, ...others] = blendVertex(stored.attributes, vertices, weights);
  return stored.numbers.map((numbers, kind) => {
    const isShared = kind > 0 && vertices.every((vertex) => numbers[vertex] === numbers[vertices[0]]);
    if (!position || isShared || (kind > 0 && own !== undefined)) return numbers[own ?? vertices[0]];
    const values =
      kind === 0
        ? [...position, ...color.filter(Number.isFinite).map((part) => Number(part.toPrecision(7)))]
        : others[kind - 1];
    if (!values.every(Number.isFinite)) return 0;
    const { count, added } = pools[kind];
    const line = `${VERTEX_KEYWORDS[kind]} ${values.map(numberText).join(' ')}`;
    return remembered(added, line, () => count + added.size + 1);
  });
}

/** For each face line that changes, counted from 0: the corners of its new triangles. */
function newFaces(edits: Edits, storedOf: (object: SceneObject) => ObjStored, pools: Pools): Map<number, number[][]> {
  const faces = new Map<number, number[][]>();
  for (const [object, { replaced }] of edits) {
    const stored = storedOf(object);
    const lines = object.mesh.faces as Uint32Array;
    const changed = new Set(Array.from(replaced.keys(), (triangle) => lines[triangle]));
    const triangles = [...lines.keys()].filter((triangle) => changed.has(lines[triangle]));
    for (const [line, own] of groupBy(triangles, (triangle) => lines[triangle])) {
      const corners = own.flatMap(
        (triangle) =>
          replaced.get(triangle)?.map((corner) => referenceTo(stored, corner, pools)) ??
          verticesOf(stored, triangle).map((vertex) => stored.numbers.map((numbers) => numbers[vertex])),
      );
      faces.set(line - 1, corners);
    }
  }
  return faces;
}

function faceLines(corners: number[][]): string[] {
  const words = corners.map((numbers) =>
    numbers
      .map((number) => number || '')
      .join('/')
      .replace(/\/+$/, ''),
  );
  return Array.from(groupBy(words, (_, at) => Math.floor(at / 3)).values(), (three) => `f ${three.join(' ')}`);
}

const keywordOf = (line: string): string => /[a-z#]+/i.exec(line)?.[0].toLowerCase() ?? '';

/** The lines that lead from one state to another. An `o` forgets the group. */
function restated(from: ObjState, to: ObjState): string[] {
  const start = from.o === to.o ? from : { ...from, g: undefined };
  return Object.entries(STATE).flatMap(([keyword, none]) =>
    start[keyword] === to[keyword] ? [] : (to[keyword] ?? none),
  );
}

function writeFaces(bytes: Uint8Array, faces: Map<number, number[][]>, pools: Pools): Uint8Array {
  const { text, lineEnd, encode } = openText(bytes);
  const lines = linesOf(text);
  const ended = (some: string[]): string => some.map((line) => line + lineEnd).join('');
  const lastVertex = lines.findLastIndex((line) => VERTEX_KEYWORDS.includes(keywordOf(line)));
  const lastRelative = lines.findLastIndex((line) => /^\s*(f|fo|l|p)\s.*-/i.test(line));
  // New vertices come as early as they can without changing what a negative number means.
  let verticesAfter = Math.max(lastVertex, lastRelative);
  const goesOn = (at: number): boolean => lines[at].trimEnd().endsWith('\\') && at + 1 < lines.length;
  while (goesOn(verticesAfter)) verticesAfter++;
  if (!/[\r\n]$/.test(text)) lines[lines.length - 1] += lineEnd;

  let state: ObjState = {};
  const late: { state: ObjState; lines: string[] }[] = [];
  for (let at = 0; at < lines.length; at++) {
    const keyword = keywordOf(lines[at]);
    if (Object.hasOwn(STATE, keyword))
      state = {
        ...state,
        ...(keyword === 'o' && { g: undefined }),
        [keyword]: lines[at].replace(/^[^a-z]+|[\r\n]+$/gi, ''),
      };
    const corners = faces.get(at);
    if (!corners) continue;
    // Most loaders need a vertex before its face, so a face that would come too early goes to the end.
    const isEarly =
      at <= verticesAfter && corners.some((numbers) => numbers.some((number, kind) => number > pools[kind].count));
    if (isEarly) late.push({ state, lines: faceLines(corners) });
    while (goesOn(at)) lines[at++] = '';
    lines[at] = isEarly ? '' : ended(faceLines(corners));
  }
  lines[verticesAfter] += ended(pools.flatMap(({ added }) => [...added.keys()]));
  for (const own of late) {
    lines.push(ended([...restated(state, own.state), ...own.lines]));
    state = own.state;
  }
  return encode(lines.join(''));
}

export function objEditor(source: Source, files: ModelFiles): Editor {
  const obj = parseObj(source, files.bytes);
  const sets = obj.groups.flatMap((group) => [...group.sets.values()]).map((set) => cornersOf(obj, set));
  const setOfLine = new Map(sets.flatMap((corners) => Array.from(corners.lines, (line) => [line, corners] as const)));
  const storedOf = cached(({ mesh }: SceneObject) => storedFrom(obj, setOfLine.get(mesh.faces?.[0] ?? 0) as Corners));
  return {
    storedOf: async (object) => storedOf(object),
    async write(edits) {
      const pools = [obj.positions.length / 3, obj.uvs.length / 2, obj.normals.length / 3].map((count) => ({
        count,
        added: new Map(),
      }));
      return { ...files, bytes: writeFaces(files.bytes, newFaces(edits, storedOf, pools), pools) };
    },
  };
}
