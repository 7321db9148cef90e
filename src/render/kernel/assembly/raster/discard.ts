import { MASK_AT } from '../../records';
import { dropDiscarded } from '../host';
import { scratch } from '../state';
import { tileLeft, tileTop } from './planes';

/** Of some pixels of a block, those that a face's mask and fade keep. */
export function keptBy(face: u32, someBlock: i32, mask: u64): u64 {
  store<u64>(scratch, mask, MASK_AT);
  dropDiscarded(face, tileLeft + 8 * (someBlock & 7), tileTop + (someBlock & 56));
  return load<u64>(scratch, MASK_AT);
}
