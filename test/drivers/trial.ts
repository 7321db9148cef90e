// One scene as the product and a driver draw it, and what must hold of a set of them.

import { expect } from 'vitest';
import type { Drawable } from '../../src/depth/strategy.js';
import type { Scene } from '../../src/formats/scene-file/scene.js';
import { Renderer } from '../../src/render/pipeline/renderer.js';
import { type Comparison, compare, total, wrongOnDriver } from './compare.js';
import type { Picture, SampleCounts } from './picture.js';
import type { Profile } from './profiles.js';

export interface Driver extends Profile {
  draw(scenes: readonly Drawable[]): Picture[] | Promise<Picture[]>;
  multisample(scenes: readonly Drawable[]): SampleCounts[] | Promise<SampleCounts[]>;
}

export interface Drawn {
  scene: Scene;
  picture: Picture;
}

export interface Trial extends Comparison {
  name: string;
  isSafe: boolean;
}

export const product = new Renderer();

export async function drawAll(driver: Driver, scenes: readonly Scene[]): Promise<Drawn[]> {
  return (await driver.draw(scenes)).map((picture, index) => ({ scene: scenes[index], picture }));
}

export function trialOf({ scene, picture }: Drawn, renderer = product): Trial {
  const frame = renderer.analyse(scene);
  return { name: scene.name, isSafe: frame.report.pixels.atRisk === 0, ...compare(frame, picture) };
}

export const percent = (part: number, whole: number): string => `${Number(((100 * part) / whole).toPrecision(5))}%`;

export function expectSameCoverage(trials: readonly Trial[]): void {
  const sum = total(trials);
  expect(sum.coverage, 'pixels where coverage differs').toBeLessThanOrEqual(0.0001 * sum.pixels);
  const over = trials.filter(({ coverage, farPlane, pixels }) => coverage - farPlane > 0.0001 * pixels);
  expect(over, 'scenes where coverage differs on over 0.01% of pixels, the far plane aside').toEqual([]);
}

export function expectWrongPixelsForetold(trials: readonly Trial[]): void {
  const sum = total(trials);
  const names = trials.filter(({ missed }) => missed > 0).map(({ name, missed }) => `${name}: ${missed}`);
  const message = `wrong pixels that were not foretold (${names.join(', ')})`;
  expect(sum.missed, message).toBe(0);
}

export function summaryOf(trials: readonly Trial[]): string {
  const sum = total(trials);
  const worst = Math.max(...trials.map(({ coverage, pixels }) => coverage / pixels));
  return (
    `${trials.length} scenes, ${trials.filter(({ isSafe }) => isSafe).length} of them safe. ` +
    `Coverage differs on ${sum.coverage} of ${sum.pixels} pixels (${sum.farPlane} on the far plane), at worst ${percent(worst, 1)} of a scene. ` +
    `The driver draws ${wrongOnDriver(sum)} wrong: ${sum.atRisk} at risk, ${sum.seam} by a seam, ` +
    `${sum.edge} by an edge, ${sum.missed} missed.`
  );
}

export const sumOf = <Key extends string>(items: readonly Record<Key, number>[], key: Key): number =>
  items.reduce((sum, item) => sum + item[key], 0);

export const print = ({ name }: Profile, topic: string, figures: string): void =>
  console.log(`${name}, ${topic}: ${figures}`);
