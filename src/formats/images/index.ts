import { attempt } from '../../errors.js';
import { LIMITS } from '../../scene/limits.js';
import type { Image } from '../../scene/model.js';
import { counted } from '../../words.js';
import type { Resource } from '../common/resources.js';
import { fail, type Source, warn } from '../common/source.js';
import { decodeJpeg, jpegSize } from './jpeg.js';
import { decodePng, pngSize } from './png.js';
import { decodeWebp, webpSize } from './webp.js';

const SIGNATURES: [string, RegExp][] = [
  ['PNG', /^\x89PNG/],
  ['JPEG', /^\xff\xd8/],
  ['WebP', /^RIFF.{4}WEBP/s],
  ['KTX', /^\xabKTX/],
  ['AVIF', /^.{4}ftyp/s],
  ['DDS', /^DDS /],
  ['GIF', /^GIF8/],
  ['BMP', /^BM/],
  ['TIFF', /^(II\*|MM.\*)/s],
];

const SIZES = { PNG: pngSize, JPEG: jpegSize, WebP: webpSize };

/**
 * Decodes a texture's image by its content, whatever its name says. One that cannot be had is a warning.
 * A limit throws at once and the promise never rejects, so a caller may get on with other work meanwhile.
 */
export function readImage(source: Source, resource: Resource): Image | undefined | Promise<Image | undefined> {
  const { label, bytes } = resource;
  const without = (problem: string): undefined => {
    warn(source, `Image ${label} ${problem} Its surfaces are drawn without it.`);
  };
  if (!bytes) return without(resource.problem);
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  const codec = SIGNATURES.find(([, pattern]) => pattern.test(start))?.[0];
  if (codec !== 'PNG' && codec !== 'JPEG' && codec !== 'WebP')
    return without(`is ${codec ?? 'of an unknown kind'}, not PNG, JPEG or WebP.`);
  const damaged = `is a damaged or unusual ${codec}. Save it again as RGB.`;

  const [width, height] = attempt(() => SIZES[codec](bytes)) ?? [0, 0];
  if (width === 0 || height === 0) return without(damaged);
  if (Math.max(width, height) > LIMITS.textureSide) {
    const limit = counted(LIMITS.textureSide, 'texel');
    fail(source, `image ${label}`, `is ${width} x ${height}, over the limit of ${limit} a side. Scale it down.`);
  }
  if (source.texels + width * height > LIMITS.texels) {
    return without(`would take the model past the limit of ${counted(LIMITS.texels, 'texel')}.`);
  }
  source.texels += width * height;

  if (codec === 'PNG') return attempt(() => decodePng(bytes)) ?? without(damaged);
  return (codec === 'JPEG' ? decodeJpeg : decodeWebp)(bytes).then(
    ({ data, flawed }: { data: Uint8Array; flawed?: boolean }) => {
      if (flawed) warn(source, `Image ${label} is a damaged JPEG, so a part of it may be wrong. Save it again.`);
      return { width, height, data };
    },
    () => without(damaged),
  );
}
