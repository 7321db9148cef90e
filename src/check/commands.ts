import { READING_FLAGS, SCENE_FLAGS, type SceneFlags } from '../formats/scene-file/options.js';
import { flagWords, pick } from '../options/table.js';
import { RENDER_FLAGS } from '../picture/options.js';
import type { Spot } from '../scan/spot.js';
import { commandOn } from '../shell.js';

/** The command that draws a view again, and gives the same counts. */
export function renderCommand(file: string, flags: SceneFlags, frames?: number): string {
  const words = [...flagWords(SCENE_FLAGS, flags), ...flagWords(RENDER_FLAGS, { frames, view: 'marked' })];
  return commandOn('render', file, words);
}

/** The command that draws a spot through its camera. */
export function spotCommand(file: string, flags: SceneFlags, { camera }: Spot): string {
  return renderCommand(file, { ...pick(READING_FLAGS, flags), ...camera });
}
