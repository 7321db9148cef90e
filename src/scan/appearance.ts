// How much of a piece is really drawn twice, and how much of that looks unlike.

import { areaOf, type Box, centroidOf, emptyBox, enclose, triangleArea } from '../geometry/polygon.js';
import type { Vec3 } from '../geometry/vector.js';
import { FacePoint } from '../scene/material/face-point.js';
import { isUniform, looksUnlike } from '../scene/material/look.js';
import type { SceneObject } from '../scene/stage.js';
import { type Faces, locate, normalOf, objectOf } from './faces.js';
import type { Piece } from './piece.js';
import type { Showing } from './showing.js';

export interface Appearance {
  /** The area where neither face is masked away. */
  area: number;
  unlikeArea: number;
  unlikeBounds: Box;
}

/** Steps of the R2 sequence (Roberts, 2018), which spreads any number of points evenly over a square. */
const R2 = [0.7548776662466927, 0.5698402909980532];
/** Without a texture, a look changes so smoothly that this many points settle it, for each edge of a piece. */
const SMOOTH_SAMPLES = 3;
const GLANCES = 8;

const isMasked = ({ material }: SceneObject): boolean => material.alphaMode === 'mask';
const isTextured = ({ material }: SceneObject): boolean =>
  Boolean(material.texture ?? material.alphaTexture ?? material.emissiveTexture ?? material.variants);

export type Likeness = 'masked' | 'alike' | 'unlike';

export class Looks {
  private readonly faces: Faces;
  private readonly cutOuts: Showing['cutOuts'];
  private readonly upper = new FacePoint();
  private readonly lower = new FacePoint();
  private readonly color = new Float64Array(4);

  constructor(faces: Faces, cutOuts: Showing['cutOuts']) {
    this.faces = faces;
    this.cutOuts = cutOuts;
  }

  hasHoles({ over, under }: Piece): boolean {
    return isMasked(objectOf(this.faces, over)) || isMasked(objectOf(this.faces, under)) || this.cutOuts.has(over);
  }

  at({ over, under }: Piece, [x, y, z]: Vec3): Likeness {
    const { faces, upper, lower, color } = this;
    // From the other side both normals turn round, and nothing else changes.
    const normal = normalOf(faces, over);
    for (const mask of this.cutOuts.get(over) ?? []) {
      const { weightB, weightC } = locate(faces, mask, x, y, z, normal, upper);
      if (weightB >= 0 && weightC >= 0 && weightB + weightC <= 1 && !upper.isMaskedAway(color)) return 'masked';
    }
    if (locate(faces, over, x, y, z, normal, upper).isMaskedAway(color)) return 'masked';
    if (locate(faces, under, x, y, z, normal, lower).isMaskedAway(color)) return 'masked';
    const isUnlike =
      lower.object.material.alphaMode === 'blend' && upper.object.material.alphaMode !== 'blend'
        ? looksUnlike(upper, lower)
        : looksUnlike(lower, upper);
    return isUnlike ? 'unlike' : 'alike';
  }

  /** By a few of its points. */
  isAnyUnlike(piece: Piece): boolean {
    return this.of(piece, areaOf(piece.polygon) / GLANCES, () => {}).unlikeArea > 0;
  }

  /** Samples a piece, where it is textured with a point for each `grain` of area. `onUnlike` hears of points that differ. */
  of(piece: Piece, grain: number, onUnlike: (point: Vec3) => void): Appearance {
    const { polygon } = piece;
    const objects = [objectOf(this.faces, piece.over), objectOf(this.faces, piece.under)];
    const hasCutOuts = this.cutOuts.has(piece.over);
    const centre = centroidOf([polygon]);
    const found: Appearance = { area: 0, unlikeArea: 0, unlikeBounds: emptyBox() };
    const add = (point: Vec3, area: number): void => {
      const verdict = this.at(piece, point);
      if (verdict !== 'masked') found.area += area;
      if (verdict !== 'unlike') return;
      found.unlikeArea += area;
      enclose(found.unlikeBounds, point);
      onUnlike(point);
    };

    const whole = areaOf(polygon);
    if (!hasCutOuts && objects.every(isUniform)) add(centre, whole);
    else {
      const most = hasCutOuts || objects.some(isTextured) ? Infinity : SMOOTH_SAMPLES;
      // By the triangles between each edge and the centroid, which are the same whichever corner comes first.
      for (let from = polygon.length - 3, to = 0; to < polygon.length; from = to, to += 3) {
        const area = triangleArea(centre, polygon, from, to);
        const count = Math.min(Math.ceil(area / grain), most);
        for (let index = 0; index < count; index++) {
          const out = Math.sqrt((0.5 + index * R2[0]) % 1);
          const along = (0.5 + index * R2[1]) % 1;
          const mix = (axis: number): number =>
            centre[axis] +
            out * (polygon[from + axis] + along * (polygon[to + axis] - polygon[from + axis]) - centre[axis]);
          add([mix(0), mix(1), mix(2)], area / count);
        }
      }
    }
    if (found.unlikeArea > 0.9 * whole) enclose(found.unlikeBounds, polygon);
    return found;
  }
}
