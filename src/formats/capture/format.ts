// The capture file: a signature, the length of a JSON header, the header, and then each draw's arrays, deflated.

import { deflateSync, strFromU8, strToU8 } from 'fflate';
import * as v from 'valibot';
import { inflate } from '#codecs';
import { attempt } from '../../errors.js';
import { joinedBytes, sumOf } from '../../lists.js';
import { digest } from '../../scene/digest.js';
import { LIMITS } from '../../scene/limits.js';
import { capturedInEngine } from '../../scene/schema-in-engine.js';
import { counted } from '../../words.js';
import { BEST_DEFLATE_RATIO, dataViewOf } from '../common/bytes.js';

export const CAPTURE_EXTENSION = '.zcap';
const VERSION = 1;
/** As in PNG, it shows whether the file was copied as text. */
const SIGNATURE = Uint8Array.of(0x89, ...strToU8('ZCAP\r\n\n'));
const HEADER_AT = SIGNATURE.length + 4;

const whole = (most: number) => v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(most));
const real = v.pipe(v.number(), v.finite());
const side = whole(LIMITS.imageSide);
const byte = whole(255);

const drawSchema = v.object({
  name: v.string(),
  path: v.optional(v.string()),
  material: v.optional(v.string()),
  inEngine: v.optional(capturedInEngine),
  /** Among the frame's draws, from 1. */
  number: whole(Number.MAX_SAFE_INTEGER),
  /** Its mean sRGB and opacity, for pictures. */
  color: v.tuple([byte, byte, byte, byte]),
  blends: v.boolean(),
  cull: v.picklist(['none', 'back', 'front']),
  depthWrite: v.boolean(),
  polygonOffset: v.optional(v.object({ factor: real, units: real, clamp: real })),
  computedAt: v.pipe(real, v.minValue(0)),
  vertices: whole(LIMITS.vertices),
  triangles: whole(LIMITS.triangles),
  mask: v.optional(v.object({ left: side, top: side, width: side, height: side })),
  samples: whole(LIMITS.pixels),
});

const headerSchema = v.object({
  version: v.literal(VERSION),
  /** `size`, `background`, `camera`, `depth` and `ignore`, as in a scene file. */
  scene: v.record(v.string(), v.unknown()),
  warnings: v.array(v.string()),
  omissions: v.array(v.object({ kind: v.picklist(['lines', 'triangles']), message: v.string() })),
  draws: v.pipe(v.array(drawSchema), v.maxLength(LIMITS.objects)),
  digest: v.string(),
});
type Header = v.InferOutput<typeof headerSchema>;
type DrawHeader = Header['draws'][number];

export interface CapturedDraw extends Omit<DrawHeader, 'vertices' | 'triangles' | 'samples'> {
  /** For each vertex: clip x, clip y, and minus its distance. They are the GPU's own bits. */
  positions: Float32Array;
  indices: Uint32Array;
  /** These three are as in `Imprint`. */
  nearest: Float32Array;
  pixels: Uint32Array;
  colors: Uint8Array;
}

/** One view of one frame of a page. */
export interface Capture extends Pick<Header, 'scene' | 'warnings' | 'omissions'> {
  draws: CapturedDraw[];
}

const maskBytesOf = ({ mask }: Pick<DrawHeader, 'mask'>): number => (mask ? 4 * mask.width * mask.height : 0);
const sizeOf = (draw: DrawHeader): number => 12 * (draw.vertices + draw.triangles + draw.samples) + maskBytesOf(draw);
/** A mask can be all but empty, and so pack far better than geometry does. Only this share of it counts towards the limit. */
const MASK_SHARE = 0.25;

export function encodeCapture({ draws, ...rest }: Capture): Uint8Array {
  const body = joinedBytes(
    draws.flatMap((draw) => [draw.positions, draw.indices, draw.nearest, draw.pixels, draw.colors]),
  );
  const header: Header = {
    version: VERSION,
    ...rest,
    draws: draws.map(({ positions, indices, nearest: _, pixels, colors: __, ...own }) => ({
      ...own,
      vertices: positions.length / 3,
      triangles: indices.length / 3,
      samples: pixels.length,
    })),
    digest: digest([body]),
  };
  const json = strToU8(JSON.stringify(header));
  return joinedBytes([SIGNATURE, Uint32Array.of(json.length), json, deflateSync(body, { level: 1 })]);
}

const DAMAGED = 'is damaged or cut short. Copy it again as a binary file, or capture the page again.';

/** `refuse` throws an error that names the file. */
export function decodeCapture(bytes: Uint8Array, refuse: (problem: string) => never): Capture {
  if (!SIGNATURE.every((own, at) => bytes[at] === own)) {
    const isMangled = strFromU8(bytes.subarray(0, 16), true).includes('ZCAP');
    refuse(isMangled ? DAMAGED : 'is not a capture. Make one with: zfight capture URL');
  }
  if (bytes.length < HEADER_AT) refuse(DAMAGED);
  const bodyAt = HEADER_AT + dataViewOf(bytes).getUint32(SIGNATURE.length, true);
  const json = attempt(() => JSON.parse(strFromU8(bytes.subarray(HEADER_AT, bodyAt))));
  if (typeof json?.version === 'number' && json.version > VERSION)
    refuse(`the capture has version ${json.version}, and this zfight reads version ${VERSION}. Update zfight.`);
  const parsed = v.safeParse(headerSchema, json, { abortEarly: true });
  if (!parsed.success) return refuse(DAMAGED);
  const { scene, warnings, omissions, draws } = parsed.output;

  const size = sumOf(draws, sizeOf);
  if (size > LIMITS.fileBytes || size > BEST_DEFLATE_RATIO * (bytes.length - bodyAt)) refuse(DAMAGED);
  const most = LIMITS.capture.bytes + LIMITS.capture.ratio * bytes.length;
  if (size - (1 - MASK_SHARE) * sumOf(draws, maskBytesOf) > most) {
    const excess = `would unpack to ${counted(size, 'byte')}, which is over the limit for a file of its size`;
    refuse(`${excess}, so it may be damaged. Capture the page again, with a smaller --size.`);
  }
  const body = attempt(() => inflate(bytes.subarray(bodyAt), Math.max(size, 1)));
  if (body?.length !== size || digest([body]) !== parsed.output.digest) return refuse(DAMAGED);

  let at = 0;
  const next = (length: number): ArrayBuffer => {
    at += length;
    return body.slice(at - length, at).buffer;
  };
  const withArrays = ({ vertices, triangles, samples, ...own }: DrawHeader): CapturedDraw => {
    const positions = new Float32Array(next(12 * vertices));
    const indices = new Uint32Array(next(12 * triangles));
    if (!positions.every(Number.isFinite) || indices.some((index) => index >= vertices)) refuse(DAMAGED);
    const nearest = new Float32Array(next(maskBytesOf(own)));
    const pixels = new Uint32Array(next(4 * samples));
    return { ...own, positions, indices, nearest, pixels, colors: new Uint8Array(next(8 * samples)) };
  };
  return { scene, warnings, omissions, draws: draws.map(withArrays) };
}
