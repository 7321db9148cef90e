import { Command, Option as Flag, InvalidArgumentError } from 'commander';
import { reworded } from '../errors.js';
import { SCENE_FLAGS, type SceneFlags } from '../formats/scene-file/options.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { loadOptionsOf, readScene } from '../node/load-scene.js';
import { flagOf, type Kind, type Option, type OptionsOf, type Table } from '../options/table.js';
import { SPEED_OPTIONS } from '../render/options.js';
import type { SizeLimits } from '../scene/limits.js';

/** Those of every command that draws a scene. */
export const DRAWING_FLAGS = { ...SCENE_FLAGS, ...SPEED_OPTIONS };
export type DrawingFlags<T> = OptionsOf<T & typeof DRAWING_FLAGS>;

const invalid = (problem: string): Error => new InvalidArgumentError(problem);

export function parse<Value>({ read, choices, expected }: Kind<Value>, text: string): Value {
  const value = read(text);
  if (value !== undefined) return value;
  throw invalid(choices ? `Use ${expected}.` : `Expected ${expected}.`);
}

function flagFor(key: string, option: Option<unknown>): Flag {
  const { short, placeholder, help, item, split, choices, required = false, hidden = false } = option;
  const names = `${short ? `-${short}, ` : ''}${flagOf(key)}${placeholder ? ` <${placeholder}>` : ''}`;
  const notes = `${'default' in option ? ` (default: ${option.default})` : ''}${item && !split ? '; may be repeated' : ''}`;
  const flag = new Flag(names, help + notes).makeOptionMandatory(required).hideHelp(hidden);
  if (choices) flag.choices(choices);
  if (!item) return placeholder ? flag.argParser((text) => parse(option, text)) : flag;
  const itemsIn = (text: string): string[] => reworded(() => split?.(text) ?? [text], invalid);
  return flag.argParser((text, earlier: unknown[] = []) =>
    earlier.concat(itemsIn(text).map((one) => parse(item, one))),
  );
}

/** A command with the flags of some tables. Its action is passed those that were typed, in that order. */
export function commandWith(name: string, ...tables: Table[]): Command {
  const command = new Command(name);
  for (const [key, option] of tables.flatMap((table) => Object.entries(table))) {
    command.optionsGroup(option.group ?? 'Options:');
    if (option.help) command.addOption(flagFor(key, option));
    if (option.negation) command.option(flagOf(key).replace('--', '--no-'), option.negation);
  }
  return command;
}

export async function loadWithFlags(file: string, flags: SceneFlags, limits?: SizeLimits): Promise<Scene> {
  const scene = await readScene(file, await loadOptionsOf(flags), limits);
  return { ...scene, inputs: [...scene.inputs, ...(flags.plugin ?? [])] };
}
