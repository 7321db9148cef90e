import type { Stage } from '../../src/scene/stage.js';

/** What a driver drew, in rows from the top. Ids count from 1, and 0 is the background. */
export interface Picture {
  objectIds: Uint32Array;
  /** Triangles are numbered through the whole scene, in draw order. */
  triangleIds: Uint32Array;
  /** The stored codes. With several passes, those of the last and nearest. */
  depth: Uint32Array | Float32Array;
  /** The driver's own name and version. */
  driver: string;
}

/** How many triangles come before each object, and last how many there are. */
export function firstTriangles({ objects }: Stage): number[] {
  const firsts = [0];
  for (const { mesh } of objects) firsts.push(firsts[firsts.length - 1] + mesh.indices.length / 3);
  return firsts;
}

export function objectIdsOf(scene: Stage, triangleIds: Uint32Array): Uint32Array {
  const firsts = firstTriangles(scene);
  const owners = new Uint32Array(firsts[scene.objects.length] + 1);
  for (let index = 0; index < scene.objects.length; index++) {
    owners.fill(index + 1, firsts[index] + 1, firsts[index + 1] + 1);
  }
  return triangleIds.map((id) => owners[id]);
}

export const SAMPLES = 4;

/** Resolving averages a pixel's samples, so objects take turns at the four channels of a colour, at full strength. */
export const channelColor = (object: number): number => 255 << (8 * (object % 4));

/** For each pixel and each of the four channels, how many samples show an object of that channel. */
export type SampleCounts = Uint8Array;

export const sampleCountsOf = (resolved: ArrayBufferLike): SampleCounts =>
  new Uint8Array(resolved).map((byte) => Math.round((SAMPLES * byte) / 255));

/** The steps from a pixel's index to itself and its eight neighbours. */
export const around = ([width]: Stage['size']): number[] =>
  [-width, 0, width].flatMap((row) => [row - 1, row, row + 1]);
