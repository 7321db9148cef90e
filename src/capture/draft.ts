// A view as a capture, before the page is asked for its masks and colours.

import type { Capture, CapturedDraw } from '../formats/capture/format.js';
import { atanDegrees } from '../geometry/math.js';
import { addScaled } from '../geometry/vector.js';
import { tidy, toDigits } from '../words.js';
import { findPose } from './pose.js';
import type { RecordedDraw, Survey } from './protocol.js';
import type { PageView, PlacedDraw } from './views.js';

const UNSEEN: CapturedDraw['color'] = [150, 150, 150, 255];
/** A blended draw that fights nothing is never sampled, so its opacity is not known. */
const FAINT = 40;

function drawOf({ draw, prePass, positions, arithmetic }: PlacedDraw, view: PageView): CapturedDraw {
  const { lens, mapping, size, direction } = view;
  const zooms = [(lens.zoom * size[1]) / size[0], lens.zoom, 1];
  const largest = positions.reduce((most, value, at) => Math.max(most, Math.abs(value) / zooms[at % 3]), 0);
  // An orthographic distance is read from z, which rounds at the size of the whole range.
  const reach = arithmetic.reach + (lens.orthographic ? mapping.far - mapping.near : 0);
  const [factor, units, clamp] = draw.offset.map((part) => direction * part + 0);
  const depthWrite = draw.writesDepth || prePass !== undefined;
  return {
    name: draw.name ?? `draw ${draw.number}`,
    path: draw.path,
    material: draw.material,
    inEngine: draw.inEngine,
    number: draw.number,
    color: draw.blends && !depthWrite ? [UNSEEN[0], UNSEEN[1], UNSEEN[2], FAINT] : UNSEEN,
    blends: draw.blends,
    cull: draw.cull,
    depthWrite,
    polygonOffset: factor || units ? { factor, units, clamp } : undefined,
    // Under one matrix, x, y and w each sum four terms of the world's size, and so round twice as much.
    computedAt: tidy((arithmetic.isPrecomposed ? 2 : 1) * (reach + largest)),
    positions,
    indices: draw.indices,
    nearest: new Float32Array(),
    pixels: new Uint32Array(),
    colors: new Uint8Array(),
  };
}

const isMost = <Item>(items: readonly Item[], holds: (item: Item) => boolean): boolean =>
  2 * items.filter(holds).length > items.length;

/** A plane comes out of float32 numbers, so its last digits are noise. */
const plane = (distance: number): number => toDigits(distance, 6);

export function draftOf(view: PageView, engine: Survey['engine'], frame: readonly RecordedDraw[]): Capture {
  const { lens, mapping, size, draws, last } = view;
  // All of CesiumJS's passes have one camera, but only some of its shaders are given it.
  const cameraDraws = engine === 'cesium' ? frame : draws.map(({ draw }) => draw);
  const pose = lens.isGuessed ? undefined : findPose(cameraDraws, lens, view.direction);
  const { position = [0, 0, 0], forward = [0, 0, -1], up = [0, 1, 0] } = pose ?? {};
  const distances = draws.map(({ positions }) => Math.abs(positions[2])).sort((a, b) => a - b);
  const camera = {
    position,
    target: addScaled(position, forward, Math.max(distances[distances.length >> 1], Math.abs(mapping.near)) || 1),
    up,
    ...(lens.orthographic ? { height: 2 / lens.zoom } : { fov: 2 * atanDegrees(1 / lens.zoom) }),
    near: plane(mapping.near),
    far: mapping.far === Infinity ? 'infinity' : plane(mapping.far),
  };
  const depth = {
    engine,
    format: last.format,
    strategy: mapping.strategy,
    compare: isMost(draws, ({ draw }) => draw.test === 'less' || draw.test === 'greater') ? 'less' : 'less-equal',
    clipRange: last.zeroToOne ? '0..1' : '-1..1',
    transform: engine !== 'cesium' && isMost(draws, (own) => own.arithmetic.isPrecomposed) ? 'precomposed' : 'separate',
  };
  const span = last.depthRange[1] - last.depthRange[0];
  const warnings = [
    lens.isGuessed &&
      "the page has no plain projection matrix, so the field of view is a guess, and lengths are not in the page's units.",
    !lens.isGuessed && !pose && 'no view matrix was found, so places are relative to the camera, which looks down -z.',
    pose?.isMirrored && engine !== 'babylon' && "the page's world is left-handed, so z is negated in every place.",
    span < 0.5 &&
      `the pass has only ${Math.round(100 * span)}% of the depth range, so it may fight more than is counted.`,
  ];
  return {
    scene: { size, camera, depth },
    warnings: warnings.filter((warning) => typeof warning === 'string'),
    omissions: [],
    draws: draws.map((draw) => drawOf(draw, view)),
  };
}
