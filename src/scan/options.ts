import { READING_FLAGS } from '../formats/scene-file/options.js';
import { choice, flag, length, onProgress, text, UNITS, type Unit } from '../options/kinds.js';
import { grouped, type OptionsOf, option } from '../options/table.js';
import { SPEED_OPTIONS } from '../render/options.js';

export const OVERLAP_OPTIONS = grouped('What counts as an overlap:', {
  unit: option(choice('name', Object.keys(UNITS) as Unit[]), "the unit of the model's coordinates", { default: 'm' }),
  /** In metres: faces this near each other overlap. Left out, it follows from the model's size and precision. */
  gap: option(length, "faces this near each other overlap, such as 2mm (default: by the model's size)"),
  fromBelow: option(flag, 'count what can only be seen from under the model'),
});
export type OverlapOptions = OptionsOf<typeof OVERLAP_OPTIONS>;

export const SCAN_OPTIONS = {
  ...OVERLAP_OPTIONS,
  ignore: READING_FLAGS.ignore,
  threads: SPEED_OPTIONS.threads,
  onProgress,
};
export type ScanOptions = OptionsOf<typeof SCAN_OPTIONS>;

export const SCAN_FLAGS = {
  markers: option(text('glb'), 'write the spots as coloured patches, to import beside the model'),
  picture: option(text('png'), 'write a picture with the listed spots ringed, and a close-up of each'),
  json: option(flag, 'print every spot as JSON'),
  ...OVERLAP_OPTIONS,
  ...READING_FLAGS,
  ...SCAN_OPTIONS,
};
