import { type MODEL_OPTIONS, READING_FLAGS } from '../formats/scene-file/options.js';
import { flag, globs, length, text } from '../options/kinds.js';
import { type OptionsOf, option } from '../options/table.js';
import { OVERLAP_OPTIONS, SCAN_OPTIONS } from '../scan/options.js';

const MEND_OPTIONS = {
  all: option(flag, 'mend every spot, and not only the plain ones'),
  /** Objects that win over any other, by their name or that of a node above them. `*` matches any text. */
  prefer: option(globs, 'objects of this name win over others, in the order given'),
  keepParts: option(flag, 'sink instead of cutting between separate nodes, which an application may hide or move'),
  /** In metres. */
  maxMove: option(length, "how far a surface may move, such as 5mm (default: a thousandth of the model's size)"),
};
export type MendOptions = OptionsOf<typeof MEND_OPTIONS & typeof MODEL_OPTIONS>;

const { plugin, ...READING_OPTIONS } = READING_FLAGS;

export const FIX_OPTIONS = {
  /** Where to write the result, with copies of the files that it names. Left out, nothing is written. */
  output: option(text('file'), 'where the mended model goes, in the same format (default: out/)', { short: 'o' }),
  ...MEND_OPTIONS,
  ...OVERLAP_OPTIONS,
  ...READING_OPTIONS,
  ...SCAN_OPTIONS,
};
export type FixOptions = OptionsOf<typeof FIX_OPTIONS>;

export const FIX_FLAGS = {
  ...FIX_OPTIONS,
  picture: option(text('png'), 'where the before-and-after picture goes (default: out/)'),
  json: option(flag, 'print the report as JSON'),
  plugin: option(plugin, 'has no effect, as a model names no strategy'),
};
