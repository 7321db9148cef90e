import type { Scene } from '../formats/scene-file/scene.js';
import type { Omission } from '../scene/omission.js';
import { thousands } from '../words.js';
import type { Budgets } from './budgets.js';
import type { ViewResult } from './result.js';

/** What a scene's models hold that is not checked. */
export function modelOmissions({ models, bare }: Scene): Omission[] {
  return [...models].flatMap(([key, { omissions = [] }]) =>
    omissions.map(({ kind, message }) => ({ kind, message: bare ? message : `${key}: ${message}` })),
  );
}

/** Views that show too little to vouch for. From some sides a flat model shows nothing, so only `aimed` ones can be empty. */
export function viewOmissions(views: readonly ViewResult[], budgets: Budgets, aimed: boolean): Omission[] {
  const expectsClipping = 'maxClipped' in budgets || 'minClipped' in budgets;
  return views.flatMap(({ name, pixels: { covered, clipped } }): Omission[] => {
    if (2 * clipped > covered && !expectsClipping) {
      const counts = `${thousands(clipped)} pixels are clipped, and ${thousands(covered)} covered`;
      return [
        { kind: 'views', message: `view ${name} is largely clipped: ${counts}. Look at its near and far planes.` },
      ];
    }
    const isEmpty = covered === 0 && aimed && !('maxCovered' in budgets);
    return isEmpty ? [{ kind: 'views', message: `view ${name} is empty. Look at where its camera points.` }] : [];
  });
}
