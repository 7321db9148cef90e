import { triangulate } from '../../geometry/triangulate.js';
import { srgbToLinear } from '../../scene/color.js';
import { LIMITS } from '../../scene/limits.js';
import type { Mesh, ModelPart } from '../../scene/model.js';
import { counted } from '../../words.js';
import { dataViewOf } from '../common/bytes.js';
import { finiteMesh, identity, plainMaterial, sequence } from '../common/mesh.js';
import { cleanName, nameOfFile } from '../common/names.js';
import { NumberList } from '../common/number-list.js';
import { checkLimit, fail, omit, quote, type Source, type Surfaces } from '../common/source.js';
import { numberOf, statementsOf, wordsOf } from '../common/statements.js';
import { decodeText } from '../common/text.js';

/** A binary file starts with free text, and then its count of facets. */
export const COUNT_AT = 80;
export const HEADER_BYTES = COUNT_AT + 4;
export const FACET_BYTES = 50;

function partOf(source: Source, name: string, facets: Omit<Mesh, 'indices'>): ModelPart {
  const mesh = finiteMesh(source, name, { ...facets, indices: sequence(facets.positions.length / 3) });
  return { name, path: name, mesh, matrix: identity(), material: plainMaterial(mesh), cull: 'none' };
}

/**
 * Each facet's spare 16 bits may hold a colour. Magics says so with "COLOR=" in the header, puts red lowest and
 * clears the top bit of a facet with its own colour. VisCAM puts blue lowest and sets that bit.
 */
function facetColors(bytes: Uint8Array, count: number): Float32Array | undefined {
  const wordOf = (facet: number): number => {
    const end = HEADER_BYTES + FACET_BYTES * (facet + 1);
    return bytes[end - 2] | (bytes[end - 1] << 8);
  };
  const mark = String.fromCharCode(...bytes.subarray(0, 76)).indexOf('COLOR=');
  const magics = mark >= 0;
  let coloured = magics;
  for (let facet = 0; facet < count && !coloured; facet++) coloured = wordOf(facet) >= 0x8000;
  if (!coloured) return undefined;

  const levels = Array.from({ length: 32 }, (_, level) => srgbToLinear(level / 31));
  const shared = [0, 1, 2].map((channel) => (magics ? srgbToLinear(bytes[mark + 6 + channel] / 255) : 1));
  const colors = new Float32Array(12 * count).fill(1);
  for (let vertex = 0; vertex < 3 * count; vertex++) {
    const word = wordOf(Math.floor(vertex / 3));
    const own = word >= 0x8000 !== magics;
    for (let channel = 0; channel < 3; channel++) {
      const shift = 5 * (magics ? channel : 2 - channel);
      colors[4 * vertex + channel] = own ? levels[(word >> shift) & 31] : shared[channel];
    }
  }
  return colors;
}

function readBinary(source: Source, bytes: Uint8Array): ModelPart {
  const view = dataViewOf(bytes);
  const held = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  if (held < 0) fail(source, undefined, 'is too short for binary STL, and is not text STL. Export it again.');
  const stated = view.getUint32(COUNT_AT, true);
  // A writer that streams its facets may never go back to count them.
  const count = stated === 0 ? held : Math.min(stated, held);
  if (stated !== held) {
    const mismatch = `header states ${counted(stated, 'triangle')} but the file has room for ${held}`;
    if (count === 0 || stated > LIMITS.triangles) {
      fail(source, 'byte 80', `the ${mismatch}. It is not STL, or is damaged: export or copy it again.`);
    }
    omit(source, 'triangles', `The ${mismatch}, so it may be damaged. Read ${count}.`);
  }
  checkLimit(source, 'triangles', count);
  const positions = new Float32Array(9 * count);
  for (let facet = 0; facet < count; facet++) {
    const corners = HEADER_BYTES + FACET_BYTES * facet + 12;
    for (let at = 0; at < 9; at++) positions[9 * facet + at] = view.getFloat32(corners + 4 * at, true);
  }
  return partOf(source, nameOfFile(source.file), { positions, colors: facetColors(bytes, count) });
}

const FILLER = new Set(['facet', 'normal', 'outer', 'loop', 'color', 'endfacet', 'endloop']);

function readText(source: Source, bytes: Uint8Array): ModelPart[] {
  const parts: ModelPart[] = [];
  let name: string | undefined;
  let positions = new NumberList(Float64Array);
  let faces = new NumberList(Uint32Array);
  let facets = 0;
  let loop: number[] = [];
  let owed = 0;
  let triangles = 0;
  let ended = false;

  const endLoop = (line: number): void => {
    if (loop.length === 0) return;
    const size = loop.length / 3;
    if (size < 3) fail(source, `line ${line}`, `expected 3 vertices in a facet, found ${size}. Export it again.`);
    triangles += size - 2;
    checkLimit(source, 'triangles', triangles);
    for (const corner of size === 3 ? [0, 1, 2] : triangulate(Float64Array.from(loop), sequence(size))) {
      for (let axis = 0; axis < 3; axis++) positions.push(loop[3 * corner + axis]);
    }
    while (9 * faces.length < positions.length) faces.push(facets);
    facets++;
    loop = [];
  };
  const endSolid = (): void => {
    if (positions.length === 0) return;
    parts.push(
      partOf(source, name ?? nameOfFile(source.file), { positions: positions.toArray(), faces: faces.toArray() }),
    );
    checkLimit(source, 'objects', parts.length);
    positions = new NumberList(Float64Array);
    faces = new NumberList(Uint32Array);
  };

  for (const statement of statementsOf(source, bytes)) {
    const { line, keyword } = statement;
    if (keyword === 'solid') {
      endSolid();
      // The first facet may share this line.
      const facet = statement.rest.search(/\bfacet\s+normal\b/i);
      name = cleanName((facet < 0 ? statement.rest : statement.rest.slice(0, facet)).trim().replace(/^"(.*)"$/, '$1'));
      statement.rest = facet < 0 ? '' : statement.rest.slice(facet);
      ended = false;
    } else if (ended && keyword !== 'facet') continue;
    else if (owed === 0 && keyword !== 'vertex' && !keyword.startsWith('end') && !FILLER.has(keyword)) {
      // What is left of a word where the file stops is no error, and neither is a normal on a line of its own.
      const cut = [...FILLER, 'vertex'].some((word) => word.startsWith(keyword));
      if (!cut && !/^[-+.\d]/.test(keyword)) {
        fail(source, `line ${line}`, `expected "facet", "vertex" or "endsolid", found ${quote(keyword)}. Correct it.`);
      }
    }
    for (const word of [keyword, ...wordsOf(statement)]) {
      if (owed > 0) {
        loop.push(numberOf(source, line, word));
        owed--;
        continue;
      }
      const lower = word.toLowerCase();
      ended = lower === 'endsolid' || (lower === 'solid' && keyword === 'end');
      if (lower === 'vertex') owed = 3;
      else if (ended || FILLER.has(lower)) endLoop(line);
      if (ended) break;
    }
  }
  if (!ended) {
    if (triangles === 0) fail(source, undefined, 'ends before its first facet does. Export or copy it again.');
    omit(
      source,
      'triangles',
      `The file ends without "endsolid", so it may be cut short. Read ${counted(triangles, 'triangle')}.`,
    );
  }
  endSolid();
  return parts;
}

/** A binary header may begin with "solid" too, so that word alone proves nothing. */
export function isTextStl(bytes: Uint8Array): boolean {
  const view = dataViewOf(bytes);
  const fits =
    bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + FACET_BYTES * view.getUint32(COUNT_AT, true);
  const start = decodeText(bytes.subarray(0, 4096));
  // A binary count under the limit has a top byte of 2 at most, which is no character of a text.
  const hasCount = [...start.slice(0, HEADER_BYTES)].some((char) => char.charCodeAt(0) <= 2);
  return !fits && !hasCount && /^[ \t]*(solid|facet)/im.test(start);
}

export function readStl(source: Source, bytes: Uint8Array): Surfaces {
  return { parts: isTextStl(bytes) ? readText(source, bytes) : [readBinary(source, bytes)] };
}

export function checkHead(source: Source, head: Uint8Array, size: number): void {
  const stated = head.length < HEADER_BYTES ? 0 : dataViewOf(head).getUint32(COUNT_AT, true);
  if (size === HEADER_BYTES + FACET_BYTES * stated) checkLimit(source, 'triangles', stated);
}
