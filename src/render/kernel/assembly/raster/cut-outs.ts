import { CUT_OUT } from '../../../raster/constants';
import { faceOf, reserveFaces } from '../face';
import { KEY_PLANES } from '../lists';
import { ALL, foursOf, lanesOutside, lowestOf } from '../masks';
import { scratch, search } from '../state';
import { drawFour, LATE } from './depth-test';
import { keptBy } from './discard';
import { keysAt, MARGIN, unhiddenIn } from './key-plane';
import { addressOf } from './planes';
import { beginWalk, block, covered, nextBlock, nextTriangle, setUpTriangle, source } from './walk';

/** Draws the triangles that write depth and discard some of their fragments. */
export function drawCutOuts(): void {
  const plane = scratch + KEY_PLANES;
  for (beginWalk(CUT_OUT, ALL, 0, 0); nextTriangle(); ) {
    setUpTriangle(plane);
    reserveFaces(1);
    const margin = v128.load32_splat(plane, MARGIN);
    const id = i32x4.splat(source + 1);
    while (nextBlock()) {
      const unhidden = unhiddenIn(plane, block, covered, 0);
      if (unhidden === 0) continue;
      const kept = keptBy(faceOf(source), block, unhidden);
      for (let rest = foursOf(kept); rest !== 0; rest &= rest - 1) {
        const pixel = lowestOf(rest);
        const keys = v128.or(inline.always(keysAt(plane, block, pixel)), lanesOutside(kept, pixel));
        inline.always(drawFour(LATE, search, inline.always(addressOf(block, pixel)), keys, margin, id));
      }
    }
  }
}
