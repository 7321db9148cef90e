import { byteOfLinear } from '../../scene/color.js';
import { FacePoint } from '../../scene/material/face-point.js';
import { isUniform } from '../../scene/material/look.js';
import { ScreenPlane, type Surface } from '../raster/surface.js';
import type { View } from '../raster/view.js';

/** How brightly a surface is lit: by the sky, a key light over the viewer's left shoulder, and a weak fill. */
export function lightOn({ normalX: x, normalY: y, normalZ: z }: Surface): number {
  const key = Math.max(-0.42 * x + 0.66 * y + 0.62 * z, 0);
  const fill = Math.max(0.8 * x + 0.6 * z, 0);
  return 0.27 + 0.08 * y + 0.8 * key + 0.18 * fill;
}

/** A colour's three sRGB bytes, red lowest. */
export function packColor(color: Float64Array, light: number): number {
  return (
    byteOfLinear(color[0] * light) | (byteOfLinear(color[1] * light) << 8) | (byteOfLinear(color[2] * light) << 16)
  );
}

/** The point of a triangle that each pixel shows. One instance is reused for many triangles. */
export class Paint {
  private readonly point = new FacePoint();
  private uniform = true;
  surface!: Surface;
  /** Each vertex's weight, over the distance. */
  private readonly weightA = new ScreenPlane();
  private readonly weightB = new ScreenPlane();
  private readonly weightC = new ScreenPlane();

  setUp(view: View, surface: Surface): void {
    const { state, localToEye } = surface.draw.placement;
    const { normal } = this.point;
    this.surface = surface;
    this.point.moveTo(state, surface.local, localToEye);
    this.point.order = surface.draw.index;
    normal[0] = surface.normalX;
    normal[1] = surface.normalY;
    normal[2] = surface.normalZ;
    this.uniform = isUniform(state);
    if (this.uniform) return;
    surface.interpolate(view, 1, 0, 0, this.weightA);
    surface.interpolate(view, 0, 1, 0, this.weightB);
    surface.interpolate(view, 0, 0, 1, this.weightC);
  }

  /** Perspective-correct, and valid until the next call. */
  pointAt(x: number, y: number): FacePoint {
    const { point } = this;
    if (this.uniform) return point;
    // Snapping can put a covered centre just outside the true triangle.
    const rawA = Math.max(this.weightA.at(x, y), 0);
    const rawB = Math.max(this.weightB.at(x, y), 0);
    const rawC = Math.max(this.weightC.at(x, y), 0);
    const scale = 1 / (rawA + rawB + rawC || 1);
    point.weightB = rawB * scale;
    point.weightC = rawC * scale;
    return point;
  }

  /** Writes linear red, green, blue and alpha. */
  colorAt(x: number, y: number, color: Float64Array): void {
    this.pointAt(x, y).baseColor(this.point.object.material, color);
  }
}
