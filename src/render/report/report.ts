export const COUNT_NAMES = ['covered', 'fighting', 'wrong', 'atRisk', 'visible', 'seam', 'clipped'] as const;
export type CountName = (typeof COUNT_NAMES)[number];
export type PixelCounts = Record<CountName, number>;

export type Cause = 'coplanar' | 'tie' | 'inversion';

/** Where to find an object in a modelling tool. */
export interface ObjectOrigin {
  path?: string;
  material?: string;
}

/** Two objects that contend, or one object twice. A pixel counts for its intended surface and its closest contender. */
export interface Pair {
  /** The object that should show at the pixel `at`. */
  front: string;
  back: string;
  fighting: number;
  wrong: number;
  atRisk: number;
  visible: number;
  /** The commonest cause among its fighting pixels. With none fighting, what could happen on a GPU. */
  cause: Cause;
  /** Between the two surfaces along the view axis, at the pixel `at`. */
  gap: number;
  /** Of the front surface along the view axis, at the pixel `at`. */
  distance: number;
  /** One of its worst pixels, near their middle. */
  at: [number, number];
  /** Present when the object comes from a model. */
  frontOrigin?: ObjectOrigin;
  backOrigin?: ObjectOrigin;
}

/** What one view of a scene counts. It is what `render --json` prints. */
export interface Report {
  size: [number, number];
  /** The outermost planes that the strategy used. */
  planes: { near: number; far: number | 'infinity' };
  triangles: number;
  pixels: PixelCounts;
  causes: Record<Cause, number>;
  /** Worst first. */
  pairs: Pair[];
  warnings: string[];
}
