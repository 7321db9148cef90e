// JavaScript engines may round Math.sin, Math.log and their kin differently. These stand-ins use only
// + - * / and sqrt, which IEEE 754 fixes, so a count is the same in every Node and every browser.

/** The relative spacing of float32 values: one unit in the last place, at worst. */
export const FLOAT32_EPSILON = 1 / 0x800000;

/** What a number in a reused object starts as. V8 lays a field out for its first value, and an integer's is too small. */
export const UNSET = 0.5;

/** In degrees. Points that turn by this from each to the next never line up. */
export const GOLDEN_ANGLE = 180 * (3 - Math.sqrt(5));

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

/** floor(log2(|x|)) of a normal float64. */
export function exponentOf(x: number): number {
  float[0] = x;
  return ((words[1] >>> 20) & 0x7ff) - 1023;
}

/** Exactly 2^exponent, for an integer from -1022 to 1023. */
export function powerOfTwo(exponent: number): number {
  words[0] = 0;
  words[1] = (exponent + 1023) << 20;
  return float[0];
}

/** The natural logarithm of a positive, finite x, within 1e-15. The SIMD kernel repeats it step for step. */
export function log(x: number): number {
  const exponent = exponentOf(x * Math.SQRT2);
  const mantissa = x * powerOfTwo(-exponent);
  // log(m) = 2 atanh(s), and |s| <= 0.172 for m within a factor of sqrt(2) of 1.
  const s = (mantissa - 1) / (mantissa + 1);
  const t = s * s;
  const tail = 1 / 11 + t * (1 / 13 + t * (1 / 15 + t * (1 / 17)));
  const series = 1 + t * (1 / 3 + t * (1 / 5 + t * (1 / 7 + t * (1 / 9 + t * tail))));
  return exponent * Math.LN2 + 2 * s * series;
}

export const log10 = (x: number): number => log(x) / Math.LN10;

/** e^x, for |x| under 700. */
export function exp(x: number): number {
  const exponent = Math.round(x / Math.LN2);
  const rest = x - exponent * Math.LN2;
  let sum = 1;
  for (let term = 14; term > 0; term--) sum = 1 + (rest / term) * sum;
  return sum * powerOfTwo(exponent);
}

/** base^exponent, for a base of at least 0. */
export function pow(base: number, exponent: number): number {
  return base === 0 ? 0 : exp(log(base) * exponent);
}

/** The sine of an angle in degrees. Exact at multiples of 90, so a turned plane stays flat. */
export function sinDegrees(degrees: number): number {
  const quarter = Math.round(degrees / 90);
  const x = ((degrees - quarter * 90) * Math.PI) / 180;
  const odd = quarter % 2 !== 0;
  let sum = 1;
  for (let n = odd ? 18 : 19; n > 1; n -= 2) sum = 1 - ((x * x) / (n * (n - 1))) * sum;
  const value = odd ? sum : x * sum;
  return ((quarter % 4) + 4) % 4 < 2 ? value : 0 - value;
}

export function cosDegrees(degrees: number): number {
  return sinDegrees(90 - degrees);
}

export function tanDegrees(degrees: number): number {
  return sinDegrees(degrees) / cosDegrees(degrees);
}

/** The angle, in degrees, whose tangent is x. */
export function atanDegrees(x: number): number {
  // Three halvings bring any angle under 11.25 degrees, where the series is short.
  let t = x;
  for (let halving = 0; halving < 3; halving++) t /= 1 + Math.sqrt(1 + t * t);
  let sum = 0;
  for (let n = 25; n > 0; n -= 2) sum = 1 / n - t * t * sum;
  return (8 * t * sum * 180) / Math.PI;
}

export function length3(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** A seeded stream of numbers from 0 up to 1: a Weyl sequence through an integer mixer. */
export function seededRandom(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 0x100000000;
  };
}
