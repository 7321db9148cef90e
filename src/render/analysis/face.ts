import type { DrawState } from '../../scene/stage.js';
import { Paint } from '../fragment/paint.js';
import type { PassContext } from '../raster/pass.js';
import { Surface } from '../raster/surface.js';
import { ErrorBound } from './error-bound.js';

/** All that is known of one triangle of the scene, whatever the pixel. One instance is reused for many triangles. */
export class Face {
  readonly surface = new Surface();
  private readonly ownBound = new ErrorBound();
  private isBounded = false;
  state!: DrawState;
  private readonly ownPaint = new Paint();
  private isPainted = false;
  private context: PassContext | undefined;
  private source = -1;

  setUp(context: PassContext, source: number): this {
    if (source === this.source && context === this.context) return this;
    const { store, job } = context;
    const draw = context.drawOf(store.owners[source]);
    this.context = context;
    this.source = source;
    this.state = draw.placement.state;
    this.isPainted = false;
    this.surface.setUp(job.view, draw, source - store.firstTriangles[draw.index]);
    this.isBounded = false;
    return this;
  }

  // These two are set up when they are first needed. For most faces that is never.

  get bound(): ErrorBound {
    if (!this.isBounded) this.ownBound.setUp((this.context as PassContext).job, this.surface);
    this.isBounded = true;
    return this.ownBound;
  }

  get paint(): Paint {
    if (!this.isPainted) this.ownPaint.setUp((this.context as PassContext).job.view, this.surface);
    this.isPainted = true;
    return this.ownPaint;
  }
}
