// CESIUM_primitive_outline lists pairs of vertices, each of which must be an edge of a triangle.

import { remembered } from '../../../cached.js';
import { clamp } from '../../../geometry/math.js';
import { distanceBetween, distanceToSegment, dot, shareAlong, subtract, type Vec3 } from '../../../geometry/vector.js';
import { cornersOfTriangle, isSkirt, normalAt, pointOf } from '../../common/corners.js';
import { type Corner, type Edit, verticesOf } from '../../common/edit.js';
import type { PosedPrimitive } from './stored.js';

/** A vertex on an old edge. `share` and `slack` are parts of that edge's length. */
interface Station {
  vertex: number;
  share: number;
  slack: number;
}

/** An old edge of a replaced triangle, and the new edges along it. Each runs from the lower share to the higher. */
interface SplitEdge {
  ends: [Station, Station];
  parts: [Station, Station][];
}

/** A corner may sink at a slant, and so end up this many times its depth from where it was. */
const SLANT = 3;

export class OutlineEdit {
  private readonly posed: PosedPrimitive;
  private readonly edit: Edit;
  private readonly outline: Uint32Array;
  private readonly listed = new Set<number>();
  private readonly split = new Map<number, SplitEdge>();

  constructor(posed: PosedPrimitive, outline: Uint32Array, edit: Edit) {
    [this.posed, this.outline, this.edit] = [posed, outline, edit];
    for (let at = 0; at + 1 < outline.length; at += 2) this.listed.add(this.keyOf(outline[at], outline[at + 1]));
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.posed.vertexCount + Math.max(a, b);
  }

  /** Notes the triangles that take the place of one, and their vertices. A sunk face takes its outline with it. */
  replace(triangle: number, triangles: Corner[][], numbered: number[][]): void {
    const { mesh } = this.posed;
    const vertices = verticesOf(this.posed, triangle);
    const old = cornersOfTriangle(triangle);
    for (let side = 0; side < 3; side++) {
      const sides = [side, (side + 1) % 3].sort((a, b) => vertices[a] - vertices[b]);
      const key = this.keyOf(vertices[sides[0]], vertices[sides[1]]);
      if (!this.listed.has(key)) continue;
      const [a, b] = sides.map((own) => pointOf(mesh, old[own]));
      const ends = sides.map((own, share) => ({ vertex: vertices[own], share, slack: 0 })) as SplitEdge['ends'];
      const { parts } = remembered(this.split, key, (): SplitEdge => ({ ends, parts: [] }));
      const normal = normalAt(mesh, old);
      const stationsAt = (point: Vec3, vertex: number): Station[] => {
        const reach = 2 * this.edit.slack + SLANT * Math.abs(dot(subtract(point, a), normal));
        if (distanceToSegment(point, a, b) > reach) return [];
        return [{ vertex, share: clamp(shareAlong(point, a, b), 0, 1), slack: reach / distanceBetween(a, b) }];
      };
      triangles.forEach((corners, at) => {
        const along = corners.flatMap((corner, own) => stationsAt(pointOf(mesh, corner), numbered[at][own]));
        along.sort((first, second) => first.share - second.share);
        if (along.length > 1 && !isSkirt(mesh, corners)) parts.push([along[0], along[along.length - 1]]);
      });
    }
  }

  /** The old edges that an untouched triangle still has. */
  private stillWhole(): Set<number> {
    const { corners } = this.posed;
    const whole = new Set<number>();
    for (let at = 0; at < corners.length; at++) {
      const key = this.keyOf(corners[at], corners[at % 3 === 2 ? at - 2 : at + 1]);
      if (this.split.has(key) && !this.edit.replaced.has(Math.floor(at / 3))) whole.add(key);
    }
    return whole;
  }

  /** The new pairs. Where an edge was cut away, one of the `bare` triangles, which have no area, carries it on. */
  finish(): { edges: Uint32Array; bare: number[] } {
    const whole = this.stillWhole();
    const isKept = (key: number): boolean => !this.split.has(key) || whole.has(key);
    const kept = this.outline.filter((_, at, all) => isKept(this.keyOf(all[at & ~1], all[at | 1])));
    const pairs = new Map<string, number[]>();
    const add = (...pair: number[]): unknown => pairs.set(String(pair.toSorted((a, b) => a - b)), pair);
    const bare: number[] = [];
    for (const [key, { ends, parts }] of this.split) {
      let [reached] = ends;
      const reach = (station: Station): void => {
        if (whole.has(key) || station.share - reached.share <= station.slack + reached.slack) return;
        add(reached.vertex, station.vertex);
        bare.push(reached.vertex, station.vertex, station.vertex);
      };
      for (const [from, to] of parts.sort(([a], [b]) => a.share - b.share)) {
        reach(from);
        if (!whole.has(key) || from.vertex !== ends[0].vertex || to.vertex !== ends[1].vertex)
          add(from.vertex, to.vertex);
        if (to.share > reached.share) reached = to;
      }
      reach(ends[1]);
    }
    const added = [...pairs.values()].flat();
    const edges = new Uint32Array(kept.length + added.length);
    edges.set(kept);
    edges.set(added, kept.length);
    return { edges, bare };
  }
}
