import { cornerOf, type Vec3 } from '../../geometry/vector.js';
import { groupBy, sumOf } from '../../lists.js';
import { bytesOf } from '../common/bytes.js';
import type { Editor, Edits, ModelFiles } from '../common/edit.js';
import { fail, type Source } from '../common/source.js';
import { numberText, openText } from '../common/text-file.js';
import { COUNT_AT, FACET_BYTES, HEADER_BYTES, isTextStl } from './index.js';

const FACET = /\bfacet\s+normal\b([\s\S]*?)\bouter\b[\s\S]*?\bendfacet\b/gi;

/** For each facet that changes, the corners of those that take its place. */
function newFacets(edits: Edits): Map<number, Vec3[][]> {
  const facets = new Map<number, Vec3[][]>();
  for (const [{ mesh }, { replaced }] of edits) {
    const own = (triangle: number, corner: number): Vec3 =>
      cornerOf(mesh.positions, 3 * mesh.indices[3 * triangle + corner]);
    const all = Array.from({ length: mesh.indices.length / 3 }, (_, triangle) => triangle);
    for (const [facet, triangles] of groupBy(all, (triangle) => mesh.faces?.[triangle] ?? triangle)) {
      if (!triangles.some((triangle) => replaced.has(triangle))) continue;
      const points = triangles.flatMap(
        (triangle) =>
          replaced.get(triangle)?.map((corner) => corner.position ?? own(corner.triangle, corner.weights.indexOf(1))) ??
          [0, 1, 2].map((corner) => own(triangle, corner)),
      );
      facets.set(facet, [...groupBy(points, (_, at) => Math.floor(at / 3)).values()]);
    }
  }
  return facets;
}

/** A new facet keeps the normal and the colour of the old. */
function writeBinary(bytes: Uint8Array, facets: Map<number, Vec3[][]>): Uint8Array {
  const added = sumOf([...facets.values()], ({ length }) => length - 1);
  const written = new Uint8Array(bytes.length + FACET_BYTES * added);
  let [from, to] = [0, 0];
  const copy = (start: number, end: number): void => {
    written.set(bytes.subarray(start, end), to);
    to += end - start;
  };
  for (const [facet, triangles] of [...facets].sort(([a], [b]) => a - b)) {
    const start = HEADER_BYTES + FACET_BYTES * facet;
    copy(from, start);
    from = start + FACET_BYTES;
    for (const corners of triangles) {
      copy(start, from);
      written.set(bytesOf(Float32Array.from(corners.flat())), to - FACET_BYTES + 12);
    }
  }
  copy(from, bytes.length);
  const header = new DataView(written.buffer);
  const stated = header.getUint32(COUNT_AT, true);
  if (stated > 0) header.setUint32(COUNT_AT, stated + added, true);
  return written;
}

function writeText(source: Source, bytes: Uint8Array, facets: Map<number, Vec3[][]>): Uint8Array {
  const { text, lineEnd, encode } = openText(bytes);
  let count = 0;
  const edited = text.replace(FACET, (whole, normal: string, offset: number) => {
    const triangles = facets.get(count++);
    if (!triangles) return whole;
    const indent = lineEnd + (/[ \t]*$/.exec(text.slice(Math.max(offset - 16, 0), offset))?.[0] ?? '');
    const linesOf = (corners: Vec3[]): string[] => [
      `facet normal ${normal.trim()}`,
      '  outer loop',
      ...corners.map((corner) => `    vertex ${corner.map(numberText).join(' ')}`),
      '  endloop',
      'endfacet',
    ];
    return triangles.flatMap(linesOf).join(indent);
  });
  if ([...facets.keys()].some((facet) => facet >= count))
    fail(source, undefined, 'has facets without "normal", "outer loop" or "endfacet". Export it again, to mend it.');
  return encode(edited);
}

export function stlEditor(source: Source, files: ModelFiles): Editor {
  return {
    storedOf: async ({ mesh: { indices, colors } }) => ({
      corners: indices,
      attributes: colors ? [{ name: 'color', kind: 'id', size: 4, values: colors }] : [],
      motionOf: () => '',
      staysClosed: true,
    }),
    async write(edits) {
      const facets = newFacets(edits);
      const { bytes } = files;
      return { ...files, bytes: isTextStl(bytes) ? writeText(source, bytes, facets) : writeBinary(bytes, facets) };
    },
  };
}
