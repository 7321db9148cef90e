// The one rule for whether two faces look alike. They do only where that can be shown.

import { cosDegrees } from '../../geometry/math.js';
import { byteOfLinear } from '../color.js';
import type { Material, UnreadTexture } from '../model.js';
import { type DrawState, writesDepth } from '../stage.js';
import { type FacePoint, isPlain } from './face-point.js';
import { imprintedDifference } from './imprint.js';

const ALIKE_COSINE = cosDegrees(5);
/** In sRGB bytes. */
const ALIKE_COLOR = 4;
/** Under half a texel of a texture 4,096 wide. */
const ALIKE_UV = 1e-4;
const NONE: never[] = [];

const first = new Float64Array(4);
const second = new Float64Array(4);

/** Whether an object looks the same all over each of its triangles. */
export function isUniform(object: DrawState): boolean {
  const { emissiveTexture, unread, variants, imprint } = object.material;
  return isPlain(object) && !(object.mesh.normals || emissiveTexture || unread || variants || imprint);
}

function colorsDiffer(opacity: number): boolean {
  for (let channel = 0; channel < 3; channel++) {
    if (Math.abs(byteOfLinear(first[channel]) - byteOfLinear(second[channel])) * opacity > ALIKE_COLOR) return true;
  }
  return false;
}

function coordinatesDiffer(a: FacePoint, own: UnreadTexture, b: FacePoint, other: UnreadTexture): boolean {
  for (let axis = 0; axis < 2; axis++) {
    const gap =
      a.attribute(a.object.mesh.uvSets?.[own.uvSet], 2, axis) -
      b.attribute(b.object.mesh.uvSets?.[other.uvSet], 2, axis);
    if (Math.abs(own.repeats ? gap - Math.round(gap) : gap) > ALIKE_UV) return true;
  }
  return false;
}

const finishesDiffer = (a: Material, b: Material): boolean => (a.finish ?? '') !== (b.finish ?? '');

function differIn(under: FacePoint, below: Material, over: FacePoint, above: Material): boolean {
  over.baseColor(above, second);
  const opacity = above.alphaMode === 'blend' ? second[3] : 1;
  if (255 * opacity <= ALIKE_COLOR) return false;
  if (finishesDiffer(below, above)) return true;
  under.baseColor(below, first);
  if (colorsDiffer(opacity)) return true;

  if (below.emissive || above.emissive) {
    under.emission(below, first);
    over.emission(above, second);
    if (colorsDiffer(opacity)) return true;
  }
  // One finish means the same unread textures, in the same order.
  const { unread = NONE } = below;
  for (let at = 0; at < unread.length; at++) {
    if (coordinatesDiffer(under, unread[at], over, above.unread?.[at] ?? unread[at])) return true;
  }
  under.shadingNormal(first);
  over.shadingNormal(second);
  return first[0] * second[0] + first[1] * second[1] + first[2] * second[2] < ALIKE_COSINE;
}

/** Whether a viewer could tell that `over` is drawn on `under`. A blended one differs only as much as it is opaque. */
export function looksUnlike(under: FacePoint, over: FacePoint): boolean {
  const below = under.object.material;
  const above = over.object.material;
  if (below.imprint || above.imprint) return imprintedDifference(under, over) > ALIKE_COLOR;
  // With a blended face in the pair, what comes and goes is the one that is drawn later.
  const isLayered = below.alphaMode === 'blend' || (above.alphaMode === 'blend' && writesDepth(over.object));
  if (isLayered && under.order > over.order) return looksUnlike(over, under);
  if (differIn(under, below, over, above)) return true;
  if (!below.variants && !above.variants) return false;
  return Object.keys({ ...below.variants, ...above.variants }).some((name) =>
    differIn(under, below.variants?.[name] ?? below, over, above.variants?.[name] ?? above),
  );
}

/** Whether the materials alone make `looksUnlike` true at every point. */
export function isUnlikeAllOver(under: DrawState, over: DrawState): boolean {
  if (under.material.imprint || over.material.imprint) return false;
  if (over.material.alphaMode === 'blend' || under.material.alphaMode === 'blend') return false;
  if (under.material === over.material) return false;
  if (finishesDiffer(under.material, over.material)) return true;
  if (!isPlain(under) || !isPlain(over)) return false;
  for (let channel = 0; channel < 3; channel++) {
    first[channel] = under.material.color[channel];
    second[channel] = over.material.color[channel];
  }
  return colorsDiffer(1);
}
