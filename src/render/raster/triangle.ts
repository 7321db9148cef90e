import { codeSpacing } from '../../depth/format.js';
import { clamp, UNSET } from '../../geometry/math.js';
import {
  FRACTION_BITS,
  OFFSET,
  ONE_PIXEL,
  PIXEL_CENTRE,
  RUN_INDEX_SHIFT,
  RUN_VERTEX,
  RUN_WORDS,
  VERTEX_WORDS,
} from './constants.js';
import type { Job } from './job.js';
import type { Store } from './layout.js';
import { offsetDepth } from './polygon-offset.js';

/** The transformed vertex at one corner of a triangle in a run. */
export function vertexOf({ runs, indices }: Store, run: number, source: number, corner: number): number {
  return runs[RUN_WORDS * run + RUN_VERTEX] + indices[3 * source + runs[RUN_WORDS * run + RUN_INDEX_SHIFT] + corner];
}

/** The first and the last column, or row, whose centre lies within three fixed-point coordinates. */
export const firstPixel = (a: number, b: number, c: number): number =>
  (Math.min(a, b, c) + PIXEL_CENTRE - 1) >> FRACTION_BITS;
export const lastPixel = (a: number, b: number, c: number): number =>
  (Math.max(a, b, c) - PIXEL_CENTRE) >> FRACTION_BITS;

/**
 * A triangle set up for drawing. One instance is reused for many triangles, so nothing is allocated.
 * Its coverage and `keyAt` are the whole of the raster arithmetic; the SIMD kernel gives the same bits.
 */
export class Triangle {
  /** Its number in the scene, or that of the triangle that it was clipped from. */
  source = 0;
  kind = 0;

  /** The pixels whose centres its bounding box holds. They may lie outside the image. */
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;
  /** a, b and c for each edge. Pixel (x, y) is covered if a x + b y + c >= 0 for all three. All are integers. */
  readonly edges = new Float64Array(9);
  /** The key plane, through its first vertex, with polygon offset. */
  originX = UNSET;
  originY = UNSET;
  originKey = UNSET;
  slopeX = UNSET;
  slopeY = UNSET;
  offset = UNSET;
  /** The range of its vertices' keys, with polygon offset. */
  minKey = UNSET;
  maxKey = UNSET;
  float64 = false;

  setUp(store: Store, job: Job, run: number, source: number): void {
    const { vertexInts } = store;
    const a = vertexOf(store, run, source, 0);
    const b = vertexOf(store, run, source, 1);
    const c = vertexOf(store, run, source, 2);
    const ax = vertexInts[VERTEX_WORDS * a];
    const ay = vertexInts[VERTEX_WORDS * a + 1];
    const bx = vertexInts[VERTEX_WORDS * b];
    const by = vertexInts[VERTEX_WORDS * b + 1];
    const cx = vertexInts[VERTEX_WORDS * c];
    const cy = vertexInts[VERTEX_WORDS * c + 1];
    this.source = source;
    this.kind = store.kinds[store.owners[source]];
    this.minX = firstPixel(ax, bx, cx);
    this.minY = firstPixel(ay, by, cy);
    this.maxX = lastPixel(ax, bx, cx);
    this.maxY = lastPixel(ay, by, cy);

    const winding = (bx - ax) * (cy - ay) > (cx - ax) * (by - ay) ? 1 : -1;
    this.setEdge(0, ax, ay, winding * (ay - by), winding * (bx - ax));
    this.setEdge(3, bx, by, winding * (by - cy), winding * (cx - bx));
    this.setEdge(6, cx, cy, winding * (cy - ay), winding * (ax - cx));

    this.float64 = job.float64;
    if (job.float64) {
      const v = store.float64Vertices;
      this.setKeyPlane(v, 3 * a, 3 * b, 3 * c, v);
    } else {
      this.setKeyPlane(vertexInts, VERTEX_WORDS * a, VERTEX_WORDS * b, VERTEX_WORDS * c, store.vertexFloats);
    }
    this.offset = 0;
    if (this.kind & OFFSET) this.applyOffset(store, job);
  }

  /** Half the width of its fragments' intervals in the search. */
  marginIn(store: Store): number {
    return store.margins[this.source] + Math.abs(this.offset);
  }

  covers(x: number, y: number): boolean {
    const e = this.edges;
    return e[0] * x + e[1] * y + e[2] >= 0 && e[3] * x + e[4] * y + e[5] >= 0 && e[6] * x + e[7] * y + e[8] >= 0;
  }

  /** 1 if it covers all of a square of pixels, -1 if an edge excludes all of it, else 0. */
  coverageOf(left: number, top: number, side: number): number {
    const { edges } = this;
    const half = (side - 1) / 2;
    let coverage = 1;
    for (let edge = 0; edge < 9; edge += 3) {
      const centre = edges[edge] * (left + half) + edges[edge + 1] * (top + half) + edges[edge + 2];
      const reach = half * (Math.abs(edges[edge]) + Math.abs(edges[edge + 1]));
      if (centre + reach < 0) return -1;
      if (centre - reach < 0) coverage = 0;
    }
    return coverage;
  }

  /** The part of the key that a row shares. */
  rowKey(y: number): number {
    return this.originKey + this.slopeY * (y - this.originY);
  }

  /** The plane in float64, rounded once. It depends on the triangle and the pixel alone. */
  keyAt(x: number, rowKey: number): number {
    const key = rowKey + this.slopeX * (x - this.originX);
    // An unsnapped plane can be sampled just outside its triangle, since coverage still snaps.
    return this.float64 ? clamp(key, this.minKey, this.maxKey) : Math.fround(key);
  }

  private setEdge(at: number, x: number, y: number, a: number, b: number): void {
    const isTopOrLeft = a > 0 || (a === 0 && b > 0);
    this.edges[at] = a;
    this.edges[at + 1] = b;
    // Centres are whole pixels apart, so the fraction bits never change the sign.
    this.edges[at + 2] = Math.floor(
      (a * (PIXEL_CENTRE - x) + b * (PIXEL_CENTRE - y) - (isTopOrLeft ? 0 : 1)) / ONE_PIXEL,
    );
  }

  private setKeyPlane(
    xy: Int32Array | Float64Array,
    a: number,
    b: number,
    c: number,
    keys: Float32Array | Float64Array,
  ): void {
    const abX = xy[b] - xy[a];
    const abY = xy[b + 1] - xy[a + 1];
    const acX = xy[c] - xy[a];
    const acY = xy[c + 1] - xy[a + 1];
    const abKey = keys[b + 2] - keys[a + 2];
    const acKey = keys[c + 2] - keys[a + 2];
    const area = abX * acY - acX * abY;
    const perPixel = area === 0 ? 0 : ONE_PIXEL / area;
    this.slopeX = (abKey * acY - acKey * abY) * perPixel;
    this.slopeY = (acKey * abX - abKey * acX) * perPixel;
    this.originX = (xy[a] - PIXEL_CENTRE) / ONE_PIXEL;
    this.originY = (xy[a + 1] - PIXEL_CENTRE) / ONE_PIXEL;
    this.originKey = keys[a + 2];
    this.minKey = Math.min(keys[a + 2], keys[b + 2], keys[c + 2]);
    this.maxKey = Math.max(keys[a + 2], keys[b + 2], keys[c + 2]);
  }

  private applyOffset({ offsets, owners }: Store, job: Job): void {
    const at = 3 * owners[this.source];
    const unit = codeSpacing(job.format, Math.max(this.maxKey, -this.minKey));
    const slope = Math.max(Math.abs(this.slopeX), Math.abs(this.slopeY));
    this.offset = offsetDepth(offsets[at], offsets[at + 1], offsets[at + 2], slope, unit);
    this.originKey += this.offset;
    this.minKey += this.offset;
    this.maxKey += this.offset;
  }
}
