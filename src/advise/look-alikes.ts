// What is often taken for z-fighting, with what the scene holds first.

import type { Scene } from '../formats/scene-file/scene.js';
import type { CameraView } from '../formats/scene-file/views.js';
import { distanceBetween } from '../geometry/vector.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { largestOf, place } from '../render/raster/placement.js';
import { planFrame } from '../render/raster/plan.js';
import { objectId } from '../render/report/frame.js';
import { pairKey, type SceneObject, writesDepth } from '../scene/stage.js';
import type { LookAlike } from './advice.js';
import { centreOf, proportionsOf, shareWithin } from './proportions.js';
import { isPerPixel } from './remedies/depth.js';
import { describeWeave, float32Step, PER_PIXEL_CAVEAT } from './sentences.js';
import type { Trial } from './trial.js';
import { weaveOf } from './weave.js';
import { metres } from './words.js';

/** Vertices that round by this share of a pixel are seen to shake. */
const JITTER_PIXELS = 0.25;
const MOST_BLENDED = 300;
const MOST_BORDERS = 3;

/** Likeliest first, except that the last leads in a scene with textures. */
const USUAL = {
  'shadow acne': "Stripes on lit faces that go when shadows are turned off. Raise the light's bias or normal bias.",
  'lines on faces':
    'Edges or wireframes that break into dashes where they lie on faces. Polygon offset does not move lines in WebGL, so push the faces back: give them factor 1 and units 1.',
  multisampling:
    'Sparkles along triangle edges that go when antialiasing is off. zfight takes one sample in each pixel, and a GPU takes several, which can find a hidden face that reaches an edge.',
  'mediump shaders':
    'Bands or jitter on phones only, where mediump floats have 16 bits. Use highp for positions and depth.',
  'texture aliasing':
    'Shimmer or moire on distant or slanted textures, which goes with a plain colour. Use mipmaps and anisotropic filtering.',
};

function sortOrder({ objects }: Scene): string | undefined {
  const blended = objects
    .filter((object) => object.material.alphaMode === 'blend' && !writesDepth(object))
    .slice(0, MOST_BLENDED);
  for (const inner of blended) {
    const outer = blended.find((other) => other !== inner && shareWithin(inner, other) > 0.5);
    if (!outer) continue;
    const apart = distanceBetween(centreOf(inner), centreOf(outer));
    const centres = apart < 1e-3 * proportionsOf(outer).size ? 'they have one centre' : 'one lies within the other';
    return `${inner.name} and ${outer.name} are blended, so an engine sorts them by distance, and ${centres}. Their order can flip as the camera moves. Give them a fixed draw order, with ${inner.name} first.`;
  }
  return undefined;
}

function jitter({ scene }: CameraView): string | undefined {
  const { view, table } = planFrame(scene);
  const isPrecomposed = scene.depth.transform === 'precomposed';
  for (const [index, object] of scene.objects.entries()) {
    const { centre, size } = proportionsOf(object);
    const reach = Math.max(largestOf(...centre) - size, isPrecomposed ? largestOf(...view.eye) : 0);
    const distance = view.orthographic ? 1 : Math.max(distanceBetween(centreOf(object), view.eye), size / 2);
    if (reach <= 0 || float32Step(reach) < JITTER_PIXELS * view.rayStepX * distance) continue;
    if (scene.depth.arithmetic === 'float64' || !place(table, index, view, scene.depth.transform).inView) continue;
    return `${object.name} is drawn with coordinates ${metres(reach, 2)} from the origin, where float32 values are ${metres(float32Step(reach), 2)} apart, so its vertices jump as the camera moves. Subtract a nearby point from the vertices before they become float32, and keep the camera near the origin.`;
  }
  return undefined;
}

/** Surfaces that weave have a long border in the picture, though no pixel's centre need fall where they fight. */
function weaving(renderer: Renderer, { scene }: CameraView): string | undefined {
  const buffers = renderer.raster(scene);
  const { ids, stride } = buffers;
  const borders = new Map<number, { pair: SceneObject[]; length: number }>();
  for (let pixel = stride; pixel < ids.length; pixel++) {
    if (ids[pixel] === ids[pixel - stride]) continue;
    const [a, b] = [objectId(buffers, ids[pixel]), objectId(buffers, ids[pixel - stride])];
    if (a === b || a === 0 || b === 0) continue;
    const border = borders.get(pairKey(a, b)) ?? { pair: [scene.objects[a - 1], scene.objects[b - 1]], length: 0 };
    borders.set(pairKey(a, b), border);
    border.length++;
  }
  const longest = [...borders.values()].sort((a, b) => b.length - a.length).slice(0, MOST_BORDERS);
  for (const { pair } of longest) {
    const weave = weaveOf(renderer, [scene], pair);
    if (!weave) continue;
    const cure = weave.areLevelsOfDetail ? 'Draw only one of them.' : `Lift ${weave.top.name} by more than that.`;
    return `${describeWeave(weave)}. ${cure}`;
  }
  return undefined;
}

/** Where the scene fights, weaving is among its causes, and only what the scene gives a reason for is kept. */
export function lookAlikesOf(renderer: Renderer, trial: Trial): LookAlike[] {
  const { scene, views, pixels } = trial;
  const isCalm = pixels.atRisk === 0;
  const hasLines = scene.warnings.some((warning) =>
    /\b(lines|wireframes)\b.*\b(skipped|not checked|left out)|left out.*\blines\b/i.test(warning),
  );
  const found = Object.entries({
    'weaving surfaces': isCalm && weaving(renderer, views[0]),
    jitter: views.reduce<string | undefined>((known, view) => known ?? jitter(view), undefined),
    'sort order': sortOrder(scene),
    'lines on faces': hasLines && `The scene has lines, which zfight does not draw. ${USUAL['lines on faces']}`,
    multisampling: isPerPixel(trial) && `This scene's shaders write depth. ${PER_PIXEL_CAVEAT}`,
  }).flatMap(([name, sentence]) => (sentence ? { name, sentence, found: true } : []));
  const usual = Object.entries(isCalm ? USUAL : {})
    .filter(([name]) => found.every((own) => own.name !== name))
    .map(([name, sentence]) => ({ name, sentence, found: false }));
  if (scene.objects.some(({ material }) => material.texture)) usual.unshift(...usual.splice(-1));
  return [...found, ...usual];
}
