import { startRun, tileBoundsOf } from './classify.js';
import { clipTriangle, newPolygon } from './clip.js';
import { NEEDS_CLIPPING, NO_TILES, RUN_BOUNDS, RUN_END, RUN_FIRST, RUN_WORDS, VERTEX_WORDS } from './constants.js';
import type { Draw } from './draw.js';
import type { Job } from './job.js';
import type { Store } from './layout.js';
import { project, toClipSpace } from './transform.js';

/** Thrown when clipping fills its room. The renderer makes more, and draws the frame again. */
export class OutOfRoom extends Error {}

const polygon = newPolygon();

function appendFan(store: Store, job: Job, draw: Draw, triangle: number, soFar: number): number {
  const { layout } = store;
  const { positions, indices } = draw.placement.state.mesh;
  const first = 3 * (triangle - store.firstTriangles[draw.index]);
  for (let corner = 0; corner < 3; corner++) {
    toClipSpace(job, draw, positions, indices[first + corner], polygon, 4 * corner);
  }
  const corners = clipTriangle(job.volume, polygon);
  if (soFar + corners > layout.clipped) throw new OutOfRoom();

  let count = soFar;
  for (let corner = 2; corner < corners; corner++) {
    const firstVertex = layout.vertices + 3 * count;
    project(store, job, draw, polygon, 0, firstVertex);
    project(store, job, draw, polygon, 4 * (corner - 1), firstVertex + 1);
    project(store, job, draw, polygon, 4 * corner, firstVertex + 2);
    const word = VERTEX_WORDS * firstVertex;
    const bounds = tileBoundsOf(store, word, word + VERTEX_WORDS, word + 2 * VERTEX_WORDS, draw.culledSign);
    if (bounds === NO_TILES) continue;
    startRun(store, layout.triangles + count++, triangle, bounds, { indexShift: -3 * triangle, firstVertex });
  }
  return count;
}

/**
 * Clips the triangles that need it, and makes a run of each triangle in the fans that remain. Returns how many.
 * Such triangles are few, so both kernels share this code.
 */
export function clipRuns(store: Store, job: Job, drawOf: (index: number) => Draw, runCount: number): number {
  const { runs, owners } = store;
  let count = 0;
  for (let run = 0; run < RUN_WORDS * runCount; run += RUN_WORDS) {
    if (runs[run + RUN_BOUNDS] !== NEEDS_CLIPPING) continue;
    for (let triangle = runs[run + RUN_FIRST]; triangle < runs[run + RUN_END]; triangle++)
      count = appendFan(store, job, drawOf(owners[triangle]), triangle, count);
  }
  return count;
}
