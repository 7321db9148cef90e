import type { Polygon } from '../geometry/polygon.js';

/** A convex part of the overlap of two faces. */
export interface Piece {
  /** The face that should show. The polygon lies in it. */
  over: number;
  under: number;
  /** The sides of `over` from which both are drawn. */
  sides: number;
  polygon: Polygon;
}
