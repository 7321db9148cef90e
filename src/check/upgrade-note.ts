import type { Scene } from '../formats/scene-file/scene.js';
import { isGlass } from '../render/raster/objects.js';
import type { ViewResult } from './result.js';

/** Says so where counts that were corrected after version 1 could explain what moved. */
export function upgradeNote(scene: Scene, views: readonly ViewResult[], updateStep: string): string[] {
  const changesIn = (key: 'failures' | 'falls'): { count: string }[] =>
    views.flatMap((view) => [...view[key]].flatMap((own) => ('changes' in own ? own.changes : [])));
  const [rises, falls] = [changesIn('failures'), changesIn('falls')];
  const changes = [...rises, ...falls];
  if (changes.length === 0) return [];
  const corrections: [applies: boolean, what: string][] = [
    [changes.every(({ count }) => count === 'visible'), 'Only the visible count moved'],
    [scene.objects.some(isGlass), 'The count behind see-through surfaces may have moved'],
    [scene.file.depth?.engine === 'cesium', 'The CesiumJS preset may have moved these counts'],
    [rises.length === 0, 'The count where faces only meet may have fallen'],
  ];
  const what = corrections.find(([applies]) => applies)?.[1];
  const step = `If the file has not changed, upgrade the entry with ${updateStep}.`;
  return what ? [`${what}, and zfight has corrected it since this version 1 entry was written. ${step}`] : [];
}
