/** The bits of a pixel's entry in `Frame.flags`. */
export const COVERED = 1;
export const CLIPPED = 2;
/** Covered, but its code equals the cleared buffer's, so `less` rejects it and the background shows. */
export const VANISHED = 4;
/** The `intended` plane holds its triangle: it is at risk, has vanished, or shows another. Elsewhere `ids` does. */
export const HAS_INTENDED = 8;
export const AT_RISK = 16;
export const VISIBLE = 32;
export const FIGHTING = 64;
export const WRONG = 128;
export const SEAM = 256;
/** The cause of a fight; with neither it is a tie. On a pixel that is only at risk, what a GPU could make of it. */
export const COPLANAR = 512;
export const INVERSION = 1024;
/** A surface that writes no depth lies over it, so the two `blend` planes hold colour. */
export const BLENDED = 2048;
export const ALL_FLAGS = 4095;
