import type { Mesh } from '../../scene/model.js';
import { Face } from '../analysis/face.js';
import { Resolver } from '../analysis/resolve.js';
import { blendTile } from '../fragment/blend.js';
import { isDiscarded } from '../fragment/discard.js';
import type { Paint } from '../fragment/paint.js';
import { type Addresses, classifyTriangles, type MarginTerms } from '../raster/classify.js';
import type { Draw } from '../raster/draw.js';
import type { PassContext } from '../raster/pass.js';
import { drawTile, markContested, type Tile } from '../raster/tile.js';
import { transformVertices } from '../raster/transform.js';
import type { Kernel } from './kernel.js';

/** The reference kernel. It also runs float64 arithmetic and users' own curves. */
export class TypeScriptKernel implements Kernel {
  readonly resolver = new Resolver();
  private context!: PassContext;
  private readonly face = new Face();
  private readonly paintOf = (source: number): Paint => this.face.setUp(this.context, source).paint;
  private readonly discards = (source: number, x: number, y: number): boolean =>
    isDiscarded(this.context.job, this.paintOf(source), x, y);

  beginPass(context: PassContext): void {
    this.context = context;
    this.resolver.beginPass(context);
  }

  transform(draw: Draw, positions: Mesh['positions'], addresses: Addresses, terms: MarginTerms | undefined): number {
    const { store, job } = this.context;
    transformVertices(store, job, draw, positions, addresses.firstVertex);
    return classifyTriangles(store, draw, addresses, terms);
  }

  raster(tile: Tile): void {
    drawTile(this.context.store, this.context.job, tile, this.discards);
  }

  blend(tile: Tile): void {
    const { store, job } = this.context;
    if (job.hasOverlays) blendTile(store, job, tile, this.paintOf);
  }

  judge(tile: Tile): void {
    const { store, job } = this.context;
    if (!job.search) return;
    markContested(job, store.scratch.contested);
    this.resolver.resolveTile(tile);
  }
}
