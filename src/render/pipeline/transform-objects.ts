import { completeMargins, marginTerms } from '../analysis/margins.js';
import { OFFSET } from '../raster/constants.js';
import type { Draw } from '../raster/draw.js';
import type { Store } from '../raster/layout.js';
import type { PassContext } from '../raster/pass.js';
import type { Device } from './device.js';

function writeState({ kinds, offsets }: Store, { index, kind, polygonOffset }: Draw): void {
  kinds[index] = kind;
  if (kind & OFFSET) offsets.set([polygonOffset.factor, polygonOffset.units, polygonOffset.clamp], 3 * index);
}

/** Whether an object is in view, and within the pass's planes. Later passes need not place it again to know. */
function isDrawn({ store: { spans }, job, drawOf }: PassContext, index: number): boolean {
  if (job.role === 'first') {
    const { inView, nearest, farthest } = drawOf(index).placement;
    spans[2 * index] = inView ? nearest : Number.NaN;
    spans[2 * index + 1] = farthest;
  }
  return spans[2 * index] <= job.volume.far && spans[2 * index + 1] >= job.volume.near;
}

/** Transforms and culls a pass's triangles, and gives each its search margin. Returns how many runs they make. */
export function transformObjects({ kernel, workspace }: Device, pass: PassContext): number {
  const { store, job, table, drawOf } = pass;
  let firstRun = 0;
  let firstVertex = 0;
  for (let index = 0; index < table.count; index++) {
    if (!isDrawn(pass, index)) continue;
    const draw = drawOf(index);
    const { mesh } = draw.placement.state;
    const { positions, firstPosition, firstIndex } = workspace.storedMesh(mesh);
    const vertexCount = positions.length / 3;
    const indexShift = firstIndex - 3 * store.firstTriangles[index];
    const terms = job.search ? marginTerms(job, draw) : undefined;
    const endRun = kernel.transform(
      draw,
      positions,
      { firstPosition, vertexCount, indexShift, firstVertex, firstRun },
      terms,
    );
    // An object that reaches no pixel gives its vertices' room to the next.
    if (endRun === firstRun) continue;
    writeState(store, draw);
    if (terms) completeMargins(store, job, draw, terms, firstRun, endRun);
    firstRun = endRun;
    firstVertex += vertexCount;
  }
  return firstRun;
}
