// Each face stays on its line, so that it keeps its object, group, material and place in the order.

import { cached } from '../../cached.js';
import type { Mesh } from '../../scene/model.js';
import { blendVertex } from '../common/attributes.js';
import { changedFaces, isSkirt } from '../common/corners.js';
import { type Corner, type Editor, type ModelFiles, verticesOf } from '../common/edit.js';
import type { Source } from '../common/source.js';
import { type Splice, spliced } from '../common/text-file.js';
import { AddedLines, type ObjText } from './added.js';
import { cornersOf, fullColorOf } from './index.js';
import { countBelow, endOf, linesOf, type ObjLines, VERTEX_KEYWORDS } from './lines.js';
import { mrgbPlacesOf } from './mrgb.js';
import { type FaceGroup, parseObj } from './parse.js';
import { type ObjStored, storedFrom } from './stored.js';

/** A corner's `v`, `vt` and `vn`. An old one has its old number, and an added one its new number, negated. 0 is none. */
type CornerNumbers = number[];

interface NewTriangle {
  corners: CornerNumbers[];
  /** It is a skirt, and a reader would work out its normals. */
  isFlat: boolean;
}

/** A comment, or a reference such as `7/3/2`. */
const REFERENCE = /#.*|[-+]?\.?\d[-+.\de/]*/gi;

function numbersAt(stored: ObjStored, { triangle, weights, position }: Corner, line: number, added: AddedLines[]) {
  const vertices = verticesOf(stored, triangle);
  const own = weights.includes(0) ? vertices[weights.indexOf(1)] : undefined;
  return stored.numbers.map((all, kind) => {
    const numbers = vertices.map((vertex) => all[vertex]);
    const isShared = own !== undefined || numbers.every((number) => number === numbers[0]);
    if (!position || (kind > 0 && isShared)) return all[own ?? vertices[0]];
    const attributes = stored.attributes.filter(({ name }) => name === VERTEX_KEYWORDS[kind]);
    const values = kind === 0 ? position : blendVertex(attributes, vertices, weights)[0];
    return values?.every(Number.isFinite) ? -added[kind].numberOf(line, values, numbers, weights) : 0;
  });
}

function faceText(lines: ObjLines, line: number, triangles: NewTriangle[], added: AddedLines[]): string {
  const wordOf = (numbers: CornerNumbers): string =>
    numbers
      .map((number, kind) => (number < 0 ? -number : added[kind].renumbered(number) || ''))
      .join('/')
      .replace(/\/+$/, '');
  const statementsOf = (some: NewTriangle[]): string[] =>
    some.map(({ corners }) => `f ${corners.map(wordOf).join(' ')}`);
  const group = lines.smoothing.groups[countBelow(lines.smoothing.lines, line) - 1] ?? 'off';
  const flat = /^(off|0)$/i.test(group) ? [] : triangles.filter(({ isFlat }) => isFlat);
  // Within the smoothing group, a skirt would bend the normals of the faces on both its sides.
  const statements =
    flat.length === 0
      ? statementsOf(triangles)
      : statementsOf(triangles.filter(({ isFlat }) => !isFlat)).concat('s off', statementsOf(flat), `s ${group}`);
  return statements.map((statement) => statement + lines.lineEnd).join('');
}

/** A statement that names the same vertices as before. */
function renumbered(statement: string, line: number, added: AddedLines[]): string {
  // A curve and a surface begin with the ranges of their parameters.
  let skipped = /^\s*curv/i.test(statement) ? 2 : /^\s*surf/i.test(statement) ? 4 : 0;
  const moved = (word: string, kind: number): string => {
    const [number, own] = [Number(word), added[kind]];
    if (!own || !Number.isInteger(number)) return word;
    const next = number < 0 ? own.countBefore(line) + 1 : 0;
    const now = next + number > 0 ? own.renumbered(next + number) - own.renumbered(next) : number;
    return now === number ? word : String(now);
  };
  return statement.replace(REFERENCE, (word) =>
    word.startsWith('#') || skipped-- > 0 ? word : word.split('/').map(moved).join('/'),
  );
}

function* splicesOf(lines: ObjLines, faces: Map<number, NewTriangle[]>, added: AddedLines[]): Generator<Splice> {
  const insertions = added.flatMap((own) => own.splices()).sort(([a], [b]) => a - b);
  const shiftsOld = added.some((own) => own.shiftsOld);
  let next = 0;
  for (const line of lines.referring) {
    const triangles = faces.get(line);
    const [from, to] = [lines.starts[line], endOf(lines, line)];
    if (!triangles && !shiftsOld && !lines.text.slice(from, to).includes('-')) continue;
    while (next < insertions.length && insertions[next][0] <= from) yield insertions[next++];
    yield [
      from,
      to,
      triangles ? faceText(lines, line, triangles, added) : renumbered(lines.text.slice(from, to), line, added),
    ];
  }
  yield* insertions.slice(next);
}

export function objEditor(source: Source, files: ModelFiles): Editor {
  const obj = parseObj(source, files.bytes);
  const lines = linesOf(source, files.bytes);
  const text: ObjText = { lines, full: fullColorOf(obj), mrgb: mrgbPlacesOf(lines) };
  const sets: FaceGroup[] = obj.groups.flatMap((group) => [...group.sets.values()]);
  const setOfLine = new Uint32Array(lines.starts.length);
  sets.forEach((set, number) => {
    const faces = set.faces.toArray();
    for (let at = 0; at < faces.length; at += 2 + 3 * faces[at + 1]) setOfLine[faces[at]] = number;
  });
  const storedOf = cached(({ faces }: Mesh) => storedFrom(obj, text, cornersOf(obj, sets[setOfLine[faces?.[0] ?? 0]])));
  return {
    storedOf: async ({ mesh }) => storedOf(mesh),
    async write(edits) {
      const added = VERTEX_KEYWORDS.map((_, kind) => new AddedLines(text, kind));
      const changed = [...edits].flatMap(([{ mesh }, edit]) =>
        Array.from(changedFaces(mesh, edit), ([face, triangles]) => ({ line: face - 1, mesh, triangles })),
      );
      const faces = new Map<number, NewTriangle[]>();
      for (const { line, mesh, triangles } of changed.sort((a, b) => a.line - b.line)) {
        const numbered = triangles.map((own) => {
          const corners = own.map((corner) => numbersAt(storedOf(mesh), corner, line, added));
          return { corners, isFlat: corners.some(([, , normal]) => normal === 0) && isSkirt(mesh, own) };
        });
        faces.set(line, numbered);
      }
      return { ...files, bytes: spliced(lines, splicesOf(lines, faces, added)) };
    },
  };
}
