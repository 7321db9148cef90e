const options = new URLSearchParams(location.search);
export const has = (name) => options.has(name);
/** How far the red sign stands before the blue wall. */
export const GAP = has('fight') ? 0 : 0.2;
/** A step of the camera, far under a pixel. */
export const STEP = 0.000173;
