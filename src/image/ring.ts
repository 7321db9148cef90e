import { length3 } from '../scene/math.js';
import type { Image, Vec3 } from '../scene/model.js';

export function drawRing(
  { width, height, data }: Image,
  [centreX, centreY]: readonly number[],
  radius: number,
  color: Vec3,
): void {
  const reach = radius + 3;
  for (let y = Math.max(centreY - reach, 0); y <= Math.min(centreY + reach, height - 1); y++) {
    for (let x = Math.max(centreX - reach, 0); x <= Math.min(centreX + reach, width - 1); x++) {
      const off = Math.abs(length3(x - centreX, y - centreY, 0) - radius);
      // The dark rim sets the ring off from a yellow or white patch.
      if (off < 2.6) data.set(off < 1.5 ? color : [0, 0, 0], 4 * (y * width + x));
    }
  }
}
