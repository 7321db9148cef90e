// The bits of a vertex's outcode: the planes that it is outside. Both kernels import this file.
export const NEAR = 1;
export const FAR = 2;
export const LEFT = 4;
export const RIGHT = 8;
export const BOTTOM = 16;
export const TOP = 32;
