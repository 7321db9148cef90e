import { AT_RISK, BLENDED, HAS_INTENDED } from '../../src/render/raster/flags.js';

/** The first index at which two arrays differ in any bit, with both values, or null. */
export function firstDifference(actual, expected) {
  if (actual.length !== expected.length) return { lengths: [actual.length, expected.length] };
  const index = actual.findIndex((value, at) => !Object.is(value, expected[at]));
  return index < 0 ? null : { index, actual: actual[index], expected: expected[index] };
}

/** Every plane of a judged frame, with 0 wherever its flag says that a plane holds nothing. */
export function planesOf(frame) {
  const where = (plane, flag) => frame.ids.map((_, pixel) => (frame.flags[pixel] & flag ? plane[pixel] : 0));
  return {
    depth: frame.depth.slice(),
    ids: frame.ids.slice(),
    flags: frame.flags.slice(),
    intended: where(frame.intended, HAS_INTENDED),
    contenders: where(frame.contenders, AT_RISK),
    blend: where(frame.blend, BLENDED),
    intendedBlend: where(frame.intendedBlend, BLENDED),
  };
}

/** The first difference in each of the planes that differ. */
export function differencesOf(actual, expected) {
  return Object.keys(actual).flatMap((name) => {
    const difference = firstDifference(actual[name], expected[name]);
    return difference ? [{ name, ...difference }] : [];
  });
}
