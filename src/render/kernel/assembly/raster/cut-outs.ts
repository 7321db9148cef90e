import { CUT_OUT } from '../../../raster/constants';
import { MASK_AT } from '../../records';
import { faceOf, reserveFaces } from '../face';
import { dropDiscarded } from '../host';
import { KEY_PLANES } from '../lists';
import { ALL, foursOf, lanesOutside, lowestOf } from '../masks';
import { scratch, search } from '../state';
import { drawFour, LATE } from './depth-test';
import { keysAt, MARGIN, unhiddenIn } from './key-plane';
import { addressOf, tileLeft, tileTop } from './planes';
import { beginWalk, block, covered, nextBlock, nextTriangle, setUpTriangle, source } from './walk';

/** Of some pixels of a block, those that a face's mask and fade keep. */
export function keptBy(face: u32, someBlock: i32, mask: u64): u64 {
  store<u64>(scratch, mask, MASK_AT);
  dropDiscarded(face, tileLeft + 8 * (someBlock & 7), tileTop + (someBlock & 56));
  return load<u64>(scratch, MASK_AT);
}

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
