import { depthFormat } from '../../depth/format.js';
import { log } from '../../geometry/math.js';
import type { Vec3 } from '../../geometry/vector.js';
import { planFrame, writesDepthPerPixel } from '../../render/raster/plan.js';
import type { FormatName } from '../../scene/format-names.js';
import { isOffset } from '../../scene/stage.js';
import { leastOf, mostOf, roundNumbers, toGrain } from '../numbers.js';
import { hasFarVertices } from '../proportions.js';
import { isOrthographic } from './camera.js';
import type { Remedy, Situation } from './remedy.js';

/** Each slice draws the scene again, so more than this are no remedy. */
const MOST_SLICES = 6;
/** Ratios of far to near: for a slice, from the strategy's default down, and for a camera with no far plane. */
const SLICE_RATIOS = [1000, 100, 10];
const ENDLESS_RATIO = 1e12;
/** Recentring rounds to at most this many times the nearest fight's distance. */
const NEAR_ENOUGH = 10;

export const isPerPixel = ({ views }: Pick<Situation, 'views'>): boolean =>
  writesDepthPerPixel(planFrame(views[0].scene).passes);

/** The formats of real GPUs that are finer than the scene's. */
function finerFormats({ scene }: Situation): FormatName[] {
  const { bits, isFloat } = depthFormat(scene.depth.format);
  return isFloat
    ? []
    : (['uint16', 'uint24', 'float32'] as const).filter((name) => name === 'float32' || depthFormat(name).bits > bits);
}

/** Depth written per pixel voids polygon offsets, and so starts the fights that they had settled. */
const hasOffsets = ({ scene }: Situation): boolean =>
  scene.objects.some(({ polygonOffset }) => isOffset(polygonOffset));

export const finerFormat: Remedy = (situation) => finerFormats(situation).map((format) => ({ kind: 'format', format }));

export const reversedInteger: Remedy = ({ scene: { depth } }) =>
  depth.format !== 'float32' && depth.strategy.name === 'standard' ? [{ kind: 'reversed', format: depth.format }] : [];

export const reversedFloat: Remedy = ({ scene: { depth } }) =>
  depth.strategy.name === 'reversed' && depth.clipRange === '0..1' ? [] : [{ kind: 'reversed', format: 'float32' }];

export const useLogarithmic: Remedy = (situation) => {
  const { format, strategy } = situation.scene.depth;
  if (strategy.name === 'logarithmic' || isOrthographic(situation) || hasOffsets(situation)) return [];
  const formats = [format, ...finerFormats(situation).filter((name) => name === 'uint24')];
  return formats.map((name) => ({ kind: 'logarithmic', format: name }));
};

export const usePartitions: Remedy = (situation) => {
  if (isOrthographic(situation)) return [];
  const { strategy } = situation.scene.depth;
  const present = strategy.name === 'partitioned' ? Number(strategy.ratio ?? SLICE_RATIOS[0]) : Infinity;
  const range = mostOf(situation.views, ({ scene: { camera } }) => Math.min(camera.far / camera.near, ENDLESS_RATIO));
  const ratios = SLICE_RATIOS.filter(
    (ratio) => ratio < Math.min(present, range) && log(range) / log(ratio) <= MOST_SLICES,
  );
  return ratios.map((ratio) => ({ kind: 'partitioned', ratio }));
};

export const useAutoBounds: Remedy = (situation) => {
  const { name } = situation.scene.depth.strategy;
  return name === 'standard' || name === 'padded-bounds' ? [{ kind: 'auto-bounds' }] : [];
};

export const perPixel: Remedy = ({ scene }) => {
  const strategy = (['logarithmic', 'linear'] as const).find((name) => scene.strategy.name === `${name}-vertex`);
  return strategy ? [{ kind: 'per-pixel', strategy }] : [];
};

export const cameraRelative: Remedy = ({ scene }) =>
  scene.depth.transform === 'precomposed' ? [{ kind: 'camera-relative' }] : [];

/** Recentres far vertices. Failing that, it also brings the worst view's eye to the origin, as nearly as a round number does. */
export const recentre: Remedy = ({ scene, views, findings }) => {
  const worst = findings.reduce((a, b) => (b.atRisk > a.atRisk ? b : a));
  const { position } = (views.find(({ name }) => name === worst.view) ?? views[0]).scene.camera;
  const reach = NEAR_ENOUGH * leastOf(findings, ({ distance }) => Math.abs(distance));
  const grain = roundNumbers(reach / 10, reach, [1]).at(-1) ?? 1;
  const by = position.map((value) => 0 - toGrain(value, grain)) as Vec3;
  const meshes = scene.objects.filter(hasFarVertices).map(({ name }) => name);
  const isInMesh = meshes.length > 0 && findings.some(({ origin }) => origin.inMesh);
  const shifts: Vec3[] = [...(isInMesh ? [[0, 0, 0] as Vec3] : []), ...(by.some(Boolean) ? [by] : [])];
  return shifts.map((shift) => ({ kind: 'recentre', by: shift, meshes }));
};
