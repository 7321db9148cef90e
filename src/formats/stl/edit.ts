import { cached } from '../../cached.js';
import type { Vec3 } from '../../geometry/vector.js';
import { sumOf } from '../../lists.js';
import type { Mesh } from '../../scene/model.js';
import type { Attribute } from '../common/attributes.js';
import { bytesOf, dataViewOf } from '../common/bytes.js';
import { changedFaces, isSkirt, normalAt, pointOf } from '../common/corners.js';
import type { Editor, Edits, ModelFiles, Stored } from '../common/edit.js';
import { fail, type Source } from '../common/source.js';
import { openText, type Splice, spliced } from '../common/text-file.js';
import { COUNT_AT, FACET_BYTES, HEADER_BYTES, isTextStl } from './index.js';

const FACET = /\bfacet\s+normal\b([\s\S]*?)\bouter\b[\s\S]*?\bendfacet\b/gi;
const SOLID_NAME = /solid(?:(?!facet\s+normal).)*/gi;
const NORMAL_BYTES = 12;

/** It keeps the spare bytes of the old one, and its normal too unless it has its own. */
interface NewFacet {
  corners: Vec3[];
  normal?: Vec3;
}

/** For each facet that changes, in order, those that take its place. */
type NewFacets = [facet: number, NewFacet[]][];

function newFacets(edits: Edits): NewFacets {
  const facets: NewFacets = [];
  for (const [{ mesh }, edit] of edits) {
    for (const [facet, triangles] of changedFaces(mesh, edit)) {
      const own = triangles.map((corners) => ({
        corners: corners.map((corner) => pointOf(mesh, corner)),
        normal: isSkirt(mesh, corners) ? normalAt(mesh, corners) : undefined,
      }));
      facets.push([facet, own]);
    }
  }
  return facets.sort(([a], [b]) => a - b);
}

function writeBinary(bytes: Uint8Array, facets: NewFacets): Uint8Array {
  const added = sumOf(facets, ([, { length }]) => length - 1);
  const written = new Uint8Array(bytes.length + FACET_BYTES * added);
  let [from, to] = [0, 0];
  const copy = (start: number, end: number): void => {
    if (end > start) written.set(bytes.subarray(start, end), to);
    to += end - start;
  };
  for (const [facet, own] of facets) {
    const start = HEADER_BYTES + FACET_BYTES * facet;
    copy(from, start);
    from = start + FACET_BYTES;
    for (const { corners, normal } of own) {
      copy(start, from);
      if (normal) written.set(bytesOf(Float32Array.from(normal)), to - FACET_BYTES);
      written.set(bytesOf(Float32Array.from(corners.flat())), to - FACET_BYTES + NORMAL_BYTES);
    }
  }
  copy(from, bytes.length);
  const header = new DataView(written.buffer);
  const stated = header.getUint32(COUNT_AT, true);
  if (stated > 0) header.setUint32(COUNT_AT, stated + added, true);
  return written;
}

/** Corners have all their digits, as only equal ones join two facets. */
const linesOf = ({ corners, normal }: NewFacet, oldNormal: string): string[] => [
  `facet normal ${normal?.map((value) => Number(value.toFixed(7))).join(' ') ?? oldNormal.trim()}`,
  '  outer loop',
  ...corners.map((corner) => `    vertex ${corner.join(' ')}`),
  '  endloop',
  'endfacet',
];

function writeText(source: Source, bytes: Uint8Array, facets: NewFacets): Uint8Array {
  const file = openText(bytes);
  const { text, lineEnd } = file;
  const refuse = (): never =>
    fail(source, undefined, 'has facets without "normal", "outer loop" or "endfacet". Export it again, to mend it.');
  function* splices(): Generator<Splice> {
    let [count, next, reached] = [0, 0, 0];
    for (const { 0: whole, 1: normal, index } of text.matchAll(FACET)) {
      // A facet that was passed over, or run together with the next, would shift every later one.
      if (
        next < facets.length &&
        text
          .slice(reached, index + whole.length)
          .replace(SOLID_NAME, '')
          .match(/\b(outer|endfacet)\b/gi)?.length !== 2
      )
        refuse();
      reached = index + whole.length;
      if (facets[next]?.[0] !== count++) continue;
      const indent = lineEnd + (/[ \t]*$/.exec(text.slice(Math.max(index - 16, 0), index))?.[0] ?? '');
      yield [index, reached, facets[next++][1].flatMap((facet) => linesOf(facet, normal)).join(indent)];
    }
    if (next < facets.length) refuse();
  }
  return spliced(file, splices());
}

/** Each vertex's facet's spare bytes, which may hold a colour or a number. */
function spareBytesOf(bytes: Uint8Array, { indices, faces }: Mesh): Attribute {
  const view = dataViewOf(bytes);
  const values = new Uint16Array(indices.length);
  indices.forEach((vertex, at) => {
    const triangle = Math.floor(at / 3);
    values[vertex] = view.getUint16(HEADER_BYTES + FACET_BYTES * ((faces?.[triangle] ?? triangle) + 1) - 2, true);
  });
  return { name: 'spare bytes', kind: 'id', size: 1, values };
}

export function stlEditor(source: Source, files: ModelFiles): Editor {
  const { bytes } = files;
  const isText = isTextStl(bytes);
  const storedOf = cached(
    (mesh: Mesh): Stored => ({
      corners: mesh.indices,
      attributes: isText ? [] : [spareBytesOf(bytes, mesh)],
      motionOf: () => '',
      staysClosed: true,
    }),
  );
  return {
    storedOf: async ({ mesh }) => storedOf(mesh),
    async write(edits) {
      const facets = newFacets(edits);
      return { ...files, bytes: isText ? writeText(source, bytes, facets) : writeBinary(bytes, facets) };
    },
  };
}
