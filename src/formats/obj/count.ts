import { LIMITS } from '../../scene/limits.js';
import { checkLimit, type Source } from '../common/source.js';

const NUL = 0;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const HASH = 35;
const MINUS = 45;
const NINE = 57;
const LOWER_F = 102;

/**
 * At least how many triangles an OBJ file's faces make, counting no further than just past `most`.
 * An OBJ file states no count, and this reads its bytes far faster than parsing does.
 */
export function leastTriangles(bytes: Uint8Array, most: number): number {
  let triangles = 0;
  // In a face's line, the corners so far. Elsewhere one of these.
  const atStart = -1;
  const elsewhere = -2;
  let corners = atStart;
  let afterSpace = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte > SPACE) {
      if (corners === atStart) corners = (byte | 32) === LOWER_F ? 0 : elsewhere;
      else if (byte === HASH || (corners === 0 && !afterSpace)) corners = elsewhere;
      else if (corners >= 0 && afterSpace && byte >= MINUS && byte <= NINE && ++corners > 2 && ++triangles > most)
        break;
      afterSpace = false;
    } else if (byte === LINE_FEED || byte === RETURN) {
      corners = atStart;
    } else if (byte !== NUL) {
      afterSpace = true;
    }
  }
  return triangles;
}

/** Refuses a file with too many triangles, before it is parsed. */
export function checkTriangles(source: Source, bytes: Uint8Array): void {
  const most = (source.limits ?? LIMITS).triangles;
  // A triangle takes two bytes at least, so a smaller file cannot be over the limit.
  if (bytes.length > 2 * most) checkLimit(source, 'triangles', leastTriangles(bytes, most));
}
