import type { Scene } from '../../src/formats/scene-file/scene.js';
import type { Vec3 } from '../../src/geometry/vector.js';
import { AT_RISK } from '../../src/render/raster/flags.js';
import { intendedId, objectId } from '../../src/render/report/frame.js';
import { type Comparison, compare } from './compare.js';
import { around } from './picture.js';
import { Dice } from './seeded.js';
import { type Driver, drawAll, product } from './trial.js';

export const MOVES = 10;
/** The most that the camera moves along each axis, in pixels at the distance of the scene's first object. */
const REACH = 0.05;

export interface Shaken {
  /** Pixels at risk from where the camera stood. */
  atRisk: number;
  /** Of those, the ones that the driver draws wrong in some frame, and in the average frame. */
  everWrong: number;
  meanWrong: number;
  /** Each frame, held against the pixels that were at risk before the move, and their neighbours. */
  frames: Comparison[];
}

function moved(scene: Scene, dice: Dice): Scene {
  const { camera, objects, size } = scene;
  const distance = Math.hypot(...camera.position.map((part, axis) => part - objects[0].matrix[12 + axis]));
  const height = camera.height ?? 2 * distance * Math.tan((camera.fov * Math.PI) / 360);
  const step = dice.vector((REACH * height) / size[1]);
  const shift = (point: Vec3) => point.map((part, axis) => part + step[axis]) as Vec3;
  return { ...scene, camera: { ...camera, position: shift(camera.position), target: shift(camera.target) } };
}

/** Judges a scene once, and has the driver draw it from many places nearby. */
export async function shake(driver: Driver, scene: Scene): Promise<Shaken> {
  const risks = product.analyse(scene).flags.map((flags) => flags & AT_RISK);
  const steps = around(scene.size);
  const grown = risks.map((_, pixel) => (steps.some((step) => risks[pixel + step]) ? AT_RISK : 0));
  const timesWrong = new Uint8Array(risks.length);
  const dice = new Dice(1);
  const views = Array.from({ length: MOVES }, () => moved(scene, dice));
  const frames = (await drawAll(driver, views)).map(({ scene: view, picture }) => {
    const frame = product.analyse(view);
    picture.objectIds.forEach((shown, pixel) => {
      if (risks[pixel] && shown !== objectId(frame, intendedId(frame, pixel))) timesWrong[pixel]++;
    });
    return compare({ ...frame, flags: frame.flags.map((flags, pixel) => (flags & ~AT_RISK) | grown[pixel]) }, picture);
  });
  return {
    atRisk: risks.filter(Boolean).length,
    everWrong: timesWrong.filter(Boolean).length,
    meanWrong: timesWrong.reduce((sum, times) => sum + times, 0) / MOVES,
    frames,
  };
}
