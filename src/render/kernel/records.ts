// What the SIMD kernel and its host exchange. Both import this file, so it holds only constants.

// A face record: the fields of `Surface` and `ErrorBound` as float64, each at this many bytes from its start.
// A plane is its value at the origin, and then its slopes along x and y.
export const Q_ORIGIN = 0;
export const Q_SLOPES = 8;
export const MIN_Q = 24;
export const MAX_Q = 32;
/** More than float64 can be off in q, anywhere in the image. */
export const Q_ROUNDING = 40;
export const NEAREST = 48;
export const FARTHEST = 56;
export const NORMAL_X = 64;
export const NORMAL_Y = 72;
export const NORMAL_Z = 80;
export const CLEARANCE = 88;
export const IS_DEGENERATE = 96;
export const TOLERANCE = 104;
export const SHIFT = 112;
export const SNAPPING = 120;
export const ROUNDING = 128;
export const APART = 136;
export const SPREAD_ORIGIN = 144;
export const SPREAD_SLOPES = 152;
export const SPREAD_SNAPPING = 168;
export const SPREAD_ROUNDING = 176;
export const DEPTH_OFFSET = 184;
export const OVERSHOOT = 192;
export const PROJECTION_OFFSET = 200;
export const PROJECTION_SLOPE = 208;
export const BENT_ORIGIN = 216;
export const BENT_SLOPES = 224;
/** 0 until the fields from `SHIFT` on are filled. */
export const HAS_BOUND = 240;
export const RECORD_BYTES = 256;
export const RECORD_COUNT = 1024;

// The fields of `MarginTerms`, as float32, by their place.
export const CONSTANT = 0;
export const PER_KEY = 1;
export const LINEAR = 2;
export const QUADRATIC = 3;
export const SNAP_PIXELS = 4;
export const DRIFT_PIXELS = 5;
export const NEEDS_PLANE = 6;

// The traits of an ordered pair of faces, which hold at every pixel.
export const IGNORED = 1;
/** Polygon offset pulls the second farther forward than the first, or the first than the second. */
export const SECOND_PULLED = 2;
export const FIRST_PULLED = 4;
/** With neither of these, the look has to be asked for at each pixel. */
export const LOOKS_ALIKE = 8;
export const LOOKS_UNLIKE = 16;
export const ONLY_MEET = 32;

// Bytes from the start of the kernel's scratch.
export const RECORDS_AT = 0x18000;
/** A block's mask, on its way to the host or back. */
export const MASK_AT = 0x58000;
export const COUNTERS_AT = 0x58040;
/** The three arrays of a `RowTally`. */
export const TALLY_AT = 0x58100;
export const LISTS_AT = 0x64100;

// The counters, 64 bits each. They show what share of a frame's work each fast path takes.
export const TRIANGLES_MET = 0;
export const TRIANGLES_FINE = 1;
export const TRIANGLES_HIDDEN = 2;
export const TRIANGLES_OCCLUDED = 3;
export const PIXELS_CONTESTED = 4;
export const PIXELS_BY_BLOCK = 5;
export const TESTS_MADE = 6;
export const TESTS_BY_CORNERS = 7;
export const BLOCKS_JUDGED = 8;
export const TILES_DRAWN = 9;
export const TILES_TURNED = 10;
export const BLOCKS_WITH_CLEAR_FRONT = 11;
export const TRIANGLES_SMALL = 12;
export const COUNTER_COUNT = 13;
