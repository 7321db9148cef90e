// Pictures that go beside an output. Each replaces only an earlier picture of ours.

import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { PNG } from 'pngjs';
import { attempt } from '../errors.js';
import { firstCopy, numbered } from '../formats/common/names.js';
import { contentOf, holds, type Places } from './beside.js';
import { follow, portablePath } from './paths.js';
import { encodePng, textOfPng, withText } from './png.js';
import type { Output } from './write.js';

const SEAL_KEY = 'zfight';
/** The signature, the header's chunk, and the length of the next. */
const SECOND_TYPE_AT = 37;

/** `encodePng` makes choices that other encoders do not, so only its own file, untouched, comes out of it again. */
function isEncodedHere(path: string): boolean {
  const bytes = contentOf(path);
  if (bytes?.toString('latin1', SECOND_TYPE_AT, SECOND_TYPE_AT + 4) !== 'IDAT') return false;
  return attempt(() => bytes.equals(encodePng(PNG.sync.read(bytes)))) === true;
}

/** For a name that only zfight would give, such as a frame's: the picture there is from an earlier run. */
export const isOwnPicture = (path: string, places: Places): boolean => places.isSpare(path) && isEncodedHere(path);

/** The paths that `pathsOf` gives for the first copy whose every one is free, or has an earlier picture. */
export function picturePaths(pathsOf: (copy: number) => string[], places: Places): string[] {
  return pathsOf(firstCopy((copy) => pathsOf(copy).every((path) => places.isFree(path) || isOwnPicture(path, places))));
}

/** A path for one such picture. Its number follows a dot, as a dash could give another view's name. */
export const picturePath = (stem: string, places: Places): string =>
  picturePaths((copy) => [copy > 1 ? `${stem}.copy-${copy}.png` : `${stem}.png`], places)[0];

/** The output that a picture goes with. */
interface Owner {
  path: string;
  /** An earlier run is known to have written there, so an unsealed picture of ours under the set's name is that run's. */
  replaces: boolean;
}

/** A picture, and the files that share its stem. */
export interface PictureSet {
  stem: string;
  png: Uint8Array;
  /** By their extensions. */
  others?: Record<string, Uint8Array>;
}

/** Ties the files of a set to their bytes, and to the output that they go with. */
function sealOf(owner: string, picture: string, contents: readonly Uint8Array[]): string {
  const hash = createHash('sha256').update(portablePath(follow(owner).target, follow(dirname(picture)).target));
  for (const bytes of contents) hash.update(bytes);
  return hash.digest('hex').slice(0, 32);
}

/**
 * The files of a set that goes with an output, with the picture last. The same name could be wanted for
 * another output, or be given to one, so the picture bears a seal by which the next run knows the set.
 */
export function sealedSet({ path: owner, replaces }: Owner, set: PictureSet, places: Places): Output[] {
  const { stem, png, others = {} } = set;
  const pathsOf = (copy: number): string[] => [...Object.keys(others), '.png'].map((end) => numbered(stem, copy) + end);
  const pictureOf = (copy: number): string => `${numbered(stem, copy)}.png`;
  const contents = Object.values(others);
  const sealed = withText(png, SEAL_KEY, sealOf(owner, pictureOf(1), [...contents, png]));

  const isAvailable = (copy: number): boolean =>
    pathsOf(copy).every((path) => places.isSpare(path) || places.isFree(path));
  const isEarlier = (copy: number): boolean => {
    if (!isAvailable(copy)) return false;
    const old = pathsOf(copy).map((path, at) => contentOf(path) ?? contents[at]);
    const found = textOfPng(old.pop() ?? new Uint8Array(), SEAL_KEY);
    return found !== undefined && found.text === sealOf(owner, pictureOf(copy), [...old, found.rest]);
  };
  const isUsable = (copy: number): boolean =>
    pathsOf(copy).every(
      (path, at) => places.isFree(path) || (places.isSpare(path) && holds(path, contents[at] ?? png)),
    );
  let copy = firstCopy((copy) => isEarlier(copy) || isUsable(copy));
  // Releases that sealed nothing wrote the picture under its first name, whenever they wrote the output.
  const mayBeUnsealed = copy > 1 && replaces && !isEarlier(copy);
  if (mayBeUnsealed && isAvailable(1) && isOwnPicture(pictureOf(1), places)) copy = 1;

  for (const path of pathsOf(copy)) places.reserve(path);
  return pathsOf(copy).map((path, at) => [path, contents[at] ?? sealed]);
}
