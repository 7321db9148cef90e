import { ZFightError } from '../../errors.js';
import { offer } from '../../scene/fault.js';

/** An option that is dropped in silence would give the counts of another scene. */
export function checkOptions(options: object, known: readonly string[], remedy = ''): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new ZFightError(`unknown option "${unknown}". ${offer(unknown, known)}${remedy}`);
}
