// Objects stay, solids stay closed, and ids keep their values.

import { attributesAt, type Face, type Hit, nearestOn, type Part, type Surface, valuesOf } from './surface.js';
import { anyWeights, type Finding, namesOf, type Trial } from './trial.js';
import { distance, mix } from './vectors.js';

/** A difference of base colour, with a gamma of 2.2, that nobody would call alike. */
const UNLIKE = 0.1;

function areUnlike(a: Hit, b: Hit): boolean {
  const [own, other] = [a, b].map((hit) => hit.face.part.paint.colorAt(attributesAt(hit)));
  return [0, 1, 2].some((at) => Math.abs(own[at] ** (1 / 2.2) - other[at] ** (1 / 2.2)) > UNLIKE);
}

/** Objects of which no face is left, and whose look is not there either. */
export function removedObjects({ before, after, gone, limit, random }: Trial): Finding[] {
  const isGone = new Set(gone);
  const left = new Set(after.faces.map(({ part }) => `${part.object} ${part.name}`));
  const objects = new Map<string, Face[]>();
  for (const face of before.faces) {
    const key = `${face.part.object} ${face.part.name}`;
    if (!left.has(key)) (objects.get(key) ?? objects.set(key, []).get(key)).push(face);
  }
  return [...objects.values()].flatMap((faces) => {
    for (const face of faces.filter((own) => isGone.has(own))) {
      const was = nearestOn(face, mix(face.corners, anyWeights(random)));
      const covers = after.within(was.point, limit);
      if (!covers.every((cover) => areUnlike(was, cover))) continue;
      const text = 'the object is gone, and what is there looks unlike it';
      return [{ kind: 'removed', text, objects: namesOf(was, covers[0]), at: was.point }];
    }
    return [];
  });
}

/** A point on each edge that is not run as often one way as the other. Triangles with no area count too. */
function openEdgesOf(parts: Part[]): number[][] {
  const runs = new Map<string, number>();
  for (const { positions, indices } of parts) {
    const pointAt = (at: number) => [0, 1, 2].map((axis) => positions[3 * indices[at] + axis]).join();
    for (let at = 0; at < indices.length; at++) {
      const [from, to] = [pointAt(at), pointAt(at % 3 === 2 ? at - 2 : at + 1)];
      const key = from < to ? `${from},${to}` : `${to},${from}`;
      if (from !== to) runs.set(key, (runs.get(key) ?? 0) + (from < to ? 1 : -1));
    }
  }
  return [...runs].filter(([, sum]) => sum !== 0).map(([key]) => key.split(',', 3).map(Number));
}

export function unclosedSolids({ before, after }: Trial): Finding[] {
  const names = new Set(before.parts.filter(({ isSolid }) => isSolid).map(({ name }) => name));
  return [...names].flatMap((name) => {
    const [was, now] = [before, after].map(({ parts }) => openEdgesOf(parts.filter((part) => part.name === name)));
    if (was.length > 0 || now.length === 0) return [];
    return [{ kind: 'unclosed', text: `a closed solid has ${now.length} open edges`, objects: [name], at: now[0] }];
  });
}

const idNamesOf = ({ attributes }: Part) => Object.keys(attributes).filter((name) => attributes[name].isId);

/** The ids that a corner may have: those of a corner that was there, or else of any face that was near. */
function idsAt(before: Surface, face: Face, corner: number[], name: string, limit: number): string[] {
  const near = before.within(corner, limit).filter((hit) => hit.face.part.paint.key === face.part.paint.key);
  const faces = near.map((hit) => hit.face).filter(({ part }) => part.attributes[name]);
  const isThere = (point: number[]) => distance(point, corner) <= before.rounding;
  const hasCorner = faces.every(({ corners }) => corners.some(isThere));
  return faces.flatMap((own) =>
    valuesOf(own, name)
      .filter((_, at) => !hasCorner || isThere(own.corners[at]))
      .map(String),
  );
}

export function changedIds({ before, added, limit }: Trial): Finding[] {
  const findings = new Map<string, Finding>();
  for (const face of added) {
    for (const name of idNamesOf(face.part)) {
      valuesOf(face, name).forEach((value, at) => {
        const known = idsAt(before, face, face.corners[at], name, limit + before.rounding);
        if (known.length === 0 || known.includes(String(value))) return;
        const text = `${name} is ${value}, and was ${[...new Set(known)].join(' or ')}`;
        findings.set(`${face.part.name} ${name}`, {
          kind: 'id',
          text,
          objects: [face.part.name],
          at: face.corners[at],
        });
      });
    }
  }
  return [...findings.values()];
}
