// Light for finding one's way about a model: bright, with the file's own normals and what it gives off.

import { clamp, UNSET } from '../geometry/math.js';
import type { Vec3 } from '../geometry/vector.js';
import { lightOn, type Paint, packColor } from '../render/fragment/paint.js';
import type { Buffers } from '../render/report/frame.js';
import { isPlain } from '../scene/material/face-point.js';
import type { Image } from '../scene/model.js';
import { type Shader, shade } from './shade.js';

const BACKDROP: Vec3 = [198, 208, 220];
/** A background whose brightest sRGB byte is under this gives way to the backdrop. */
const DARKEST_BACKGROUND = 110;
/** The darkest colours come out this many times as bright, and white stays white. */
const DARK_GAIN = 3;
/** Together they bring the brightest face just up to white. */
const AMBIENT = 0.13;
const DIRECT = 0.8;
/** Even a black surface throws back this much, and so shows its shape. */
const SHEEN = 0.008;

const color = new Float64Array(4);
const glow = new Float64Array(4);
const normal = new Float64Array(3);
const facing = { normalX: UNSET, normalY: UNSET, normalZ: UNSET };

/** It falls from `most` for black to 1 for a full channel. One gain for all three channels keeps the hue. */
const gainAt = (brightest: number, most: number): number => most / (1 + (most - 1) * brightest);

/** Gouraud shading: the light is found at each corner. */
class StudioShader implements Shader {
  private readonly lights = new Float64Array(3);
  private glows = false;

  setUp(paint: Paint): boolean {
    const { lights } = this;
    const { state } = paint.surface.draw.placement;
    this.glows = state.material.emissive !== undefined;
    lights.fill(lightOn(paint.surface));
    const point = paint.pointAt(0, 0);
    for (let corner = 0; state.mesh.normals && corner < 3; corner++) {
      point.weightB = corner === 1 ? 1 : 0;
      point.weightC = corner === 2 ? 1 : 0;
      point.shadingNormal(normal);
      facing.normalX = normal[0];
      facing.normalY = normal[1];
      facing.normalZ = normal[2];
      lights[corner] = lightOn(facing as Paint['surface']);
    }
    return isPlain(state) && !state.material.emissiveTexture && lights[0] === lights[1] && lights[0] === lights[2];
  }

  colorAt(paint: Paint, x: number, y: number): number {
    const { lights } = this;
    const point = paint.pointAt(x, y);
    const { material } = point.object;
    const light = lights[0] + point.weightB * (lights[1] - lights[0]) + point.weightC * (lights[2] - lights[0]);
    point.baseColor(material, color);
    // The gain comes before the light, so that a white model keeps all its shading.
    const gain = gainAt(Math.max(color[0], color[1], color[2]), DARK_GAIN) * (AMBIENT + DIRECT * light);
    for (let channel = 0; channel < 3; channel++) color[channel] = (color[channel] + SHEEN) * gain;
    if (this.glows) {
      point.emission(material, glow);
      for (let channel = 0; channel < 3; channel++) color[channel] += glow[channel];
    }
    return packColor(color, 1);
  }
}

/** The frame as the depth buffer draws it. */
export function studioImage(buffers: Buffers): Image {
  const { size, background: own } = buffers.scene;
  const background = Math.max(...own) < DARKEST_BACKGROUND ? BACKDROP : own;
  const pixels = shade(buffers, false, { shader: () => new StudioShader(), background });
  return { width: size[0], height: size[1], data: new Uint8Array(pixels.buffer) };
}

/** The mean of the pixels' brightest sRGB bytes that a close-up is brought towards, and the most gain that it gets. */
const EXPOSURE = { aim: 125, most: 3.5 };

/** The gain that makes a picture of a dark corner readable. */
export function exposureOf({ data }: Image): number {
  let sum = 0;
  for (let at = 0; at < data.length; at += 4) sum += Math.max(data[at], data[at + 1], data[at + 2]);
  return clamp(EXPOSURE.aim / (sum / (data.length / 4)), 1, EXPOSURE.most);
}

export function brighten({ data }: Image, gain: number): void {
  for (let at = 0; gain > 1 && at < data.length; at += 4) {
    const own = gainAt(Math.max(data[at], data[at + 1], data[at + 2]) / 255, gain);
    for (let channel = at; channel < at + 3; channel++) data[channel] = Math.round(data[channel] * own);
  }
}
