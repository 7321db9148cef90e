import { counted } from '../../words.js';
import { cleanName } from '../common/names.js';
import { NumberList } from '../common/number-list.js';
import { checkLimit, fail, omit, quote, SKIPPED_LINES, type Source, warn } from '../common/source.js';
import { numberOf, type Statement, statementsOf, textOf, wordsOf } from '../common/statements.js';

/** The faces of one group that share a material. */
export interface FaceGroup {
  material?: string;
  /**
   * For each face: its line, its number of corners, and for each corner its vertex, texture vertex and normal.
   * Those count from 1, and 0 is none.
   */
  faces: NumberList<Uint32Array>;
}

export interface Group {
  object?: string;
  name?: string;
  sets: Map<string | undefined, FaceGroup>;
  /** Coordinates read before its latest face. */
  positionsSeen: number;
}

/** An OBJ file's lists, with every index in range. */
export interface ObjFile {
  positions: Float64Array;
  /** Red, green and blue as typed, for each vertex up to the last that has them. NaN for one that has none. */
  colors: Float32Array;
  uvs: Float64Array;
  /** A face may name one that is not here. */
  normals: Float64Array;
  groups: Group[];
  libraries: Set<string>;
}

/** Statements that do not move a surface. */
const IGNORED = new Set(
  `vp s mg lod bevel c_interp d_interp shadow_obj trace_obj maplib usemap ctech stech
   cstype deg bmat step parm trim hole scrv sp end con curv2`.split(/\s+/),
);
const NO_NAME = /^(default|off|\(null\))?$/;

/** A list that faces refer to. They may refer ahead, so the highest reference is checked at the end. */
interface Pool {
  values: NumberList<Float64Array>;
  size: number;
  noun: [string, string];
  highest: number;
  highestLine: number;
}

function poolOf(size: number, noun: [string, string]): Pool {
  return { values: new NumberList(Float64Array), size, noun, highest: 0, highestLine: 0 };
}

function outOfRange(source: Source, pool: Pool, line: number, index: number): never {
  const held = counted(pool.values.length / pool.size, ...pool.noun);
  const problem = `a face uses ${pool.noun[0]} ${index}, but the file has ${held}${index < 0 ? ' by then' : ''}`;
  return fail(source, `line ${line}`, `${problem}, numbered from 1. Correct the face or export the file again.`);
}

/** A reference as a number from 1. Negative ones count back from the latest. */
function resolve(source: Source, pool: Pool, line: number, word: string): number {
  const index = Number(word);
  if (!word || !Number.isInteger(index)) {
    fail(source, `line ${line}`, `expected a whole ${pool.noun[0]} number, found ${quote(word)}. Write "f 1 2 3".`);
  }
  const number = index < 0 ? pool.values.length / pool.size + index + 1 : index;
  if (number < 1) outOfRange(source, pool, line, index);
  if (number > pool.highest) [pool.highest, pool.highestLine] = [number, line];
  return number;
}

function readVertex(source: Source, statement: Statement, positions: Pool, colors: NumberList<Float32Array>): void {
  const { line } = statement;
  const numbers = wordsOf(statement).map((word) => numberOf(source, line, word));
  if (numbers.length < 3) {
    fail(source, `line ${line}`, `expected x, y and z, found ${counted(numbers.length, 'number')}. Complete the line.`);
  }
  if (numbers.length >= 6) {
    while (colors.length < positions.values.length) colors.push(Number.NaN);
    for (let at = 3; at < 6; at++) colors.push(numbers[at]);
  }
  for (let at = 0; at < 3; at++) positions.values.push(numbers[at]);
}

/** A model is drawn as well without its normals, so a bad reference is none. */
function normalNumber(word: string | undefined, normals: NumberList<Float64Array>): number {
  const index = Number(word);
  return Number.isInteger(index) ? Math.max(index < 0 ? normals.length / 3 + index + 1 : index, 0) : 0;
}

export function parseObj(source: Source, bytes: Uint8Array): ObjFile {
  const positions = poolOf(3, ['vertex', 'vertices']);
  const uvs = poolOf(2, ['texture vertex', 'texture vertices']);
  const normals = new NumberList(Float64Array);
  const colors = new NumberList(Float32Array);
  const libraries = new Set<string>();
  const groups: Group[] = [];
  const groupsOfObject = new Map<string | undefined, Group>();
  let object: string | undefined;
  let groupName: string | undefined;
  let group: Group | undefined;
  let material: string | undefined;
  let sets = 0;
  let triangles = 0;
  let unknown: Statement | undefined;

  const currentSet = (): FaceGroup => {
    if (!group) {
      // A name that comes again after new vertices is another thing of that name. Otherwise its group goes on.
      group = groupsOfObject.get(groupName);
      if (group?.positionsSeen !== positions.values.length) {
        group = { object, name: groupName, sets: new Map(), positionsSeen: 0 };
        groups.push(group);
        groupsOfObject.set(groupName, group);
      }
    }
    group.positionsSeen = positions.values.length;
    let set = group.sets.get(material);
    if (!set) {
      checkLimit(source, 'objects', ++sets);
      set = { material, faces: new NumberList(Uint32Array) };
      group.sets.set(material, set);
    }
    return set;
  };

  const readFace = (line: number, corners: string[]): void => {
    const { faces } = currentSet();
    faces.push(line);
    faces.push(corners.length);
    for (const corner of corners) {
      const [vertex, uv = '', normal] = corner.split('/');
      // Some exporters fill the place with 0 or -1 where there are no texture vertices.
      const hasNoUv = uv === '' || uv === '0' || (uv === '-1' && uvs.values.length === 0);
      faces.push(resolve(source, positions, line, vertex));
      faces.push(hasNoUv ? 0 : resolve(source, uvs, line, uv));
      faces.push(normalNumber(normal, normals));
    }
  };

  for (const statement of statementsOf(source, bytes)) {
    const { keyword, line } = statement;
    if (keyword === 'v') readVertex(source, statement, positions, colors);
    else if (keyword === 'vt') {
      const [u = '0', v = '0'] = wordsOf(statement);
      uvs.values.push(numberOf(source, line, u));
      uvs.values.push(numberOf(source, line, v));
    } else if (keyword === 'vn') {
      const words = wordsOf(statement);
      for (let axis = 0; axis < 3; axis++) normals.push(Number(words[axis]) || 0);
    } else if (keyword === 'f' || keyword === 'fo') {
      const corners = wordsOf(statement);
      if (corners.length < 3) {
        omit(source, 'triangles', 'Faces with fewer than 3 corners are skipped. The file may be cut short.');
        continue;
      }
      triangles += corners.length - 2;
      checkLimit(source, 'triangles', triangles);
      readFace(line, corners);
    } else if (keyword === 'o') {
      [object, groupName, group] = [cleanName(textOf(statement)), undefined, undefined];
      groupsOfObject.clear();
    } else if (keyword === 'g') {
      [groupName, group] = [cleanName(textOf(statement).replace(NO_NAME, '')), undefined];
    } else if (keyword === 'usemtl') material = textOf(statement).normalize().replace('(null)', '') || undefined;
    else if (keyword === 'mtllib') libraries.add(textOf(statement));
    else if (keyword === 'p' || keyword === 'l' || keyword === 'curv') omit(source, 'lines', SKIPPED_LINES);
    else if (keyword === 'surf') omit(source, 'triangles', 'Free-form surfaces are skipped. Export them as polygons.');
    else if (!IGNORED.has(keyword)) unknown ??= statement;
  }

  if (positions.values.length === 0) {
    fail(source, undefined, 'has no vertices. Expected Wavefront OBJ text, with lines such as "v 0 0 0".');
  }
  if (unknown) {
    warn(source, `Lines that are not understood are skipped, first ${quote(unknown.keyword)} on line ${unknown.line}.`);
  }
  // References to texture vertices do no harm in a file that has none.
  for (const pool of uvs.values.length > 0 ? [positions, uvs] : [positions]) {
    if (pool.highest > pool.values.length / pool.size) outOfRange(source, pool, pool.highestLine, pool.highest);
  }
  return {
    positions: positions.values.toArray(),
    colors: colors.toArray(),
    uvs: uvs.values.toArray(),
    normals: normals.toArray(),
    groups,
    libraries,
  };
}
