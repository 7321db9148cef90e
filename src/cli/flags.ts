import { type Command, InvalidArgumentError, Option } from 'commander';
import { ZFightError } from '../errors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { LOAD_KEYS, type LoadOptions, loadScene } from '../library/load-scene.js';
import { loadPlugins } from '../node/plugins.js';
import type { SpeedOptions } from '../node/renderers.js';
import { UNITS, type Unit } from '../scan/scale.js';
import { ENGINE_CHOICES } from '../scene/engine-names.js';
import { FORMAT_CHOICES } from '../scene/format-names.js';
import { flagWords } from '../words.js';

/** The flags that `addSceneOptions` adds. The loader checks their values, as it does a file's. */
export interface SceneFlags extends SpeedOptions, Omit<LoadOptions, 'plugins' | 'strategy' | 'camera'> {
  strategy?: string;
  camera?: string;
  position?: number[];
  target?: number[];
  plugin?: string[];
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text.trim()) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

/** An option that takes one of a few words, in any letter case. */
export function choice(flags: string, description: string, words: readonly string[]): Option {
  return new Option(flags, description).choices(words).argParser((text: string) => {
    if (words.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`Use one of ${words.join(', ')}.`);
  });
}

/** An option that may be given many times, and gives a list. */
export function repeated(flags: string, description: string): Option {
  return new Option(flags, `${description}; may be repeated`).argParser((item: string, items: string[] = []) => [
    ...items,
    item,
  ]);
}

export function pluginOption(): Option {
  return repeated('--plugin <file>', 'a module that exports strategies');
}

/** Metres, or a number with its unit. */
function metres(text: string): number {
  const [, number, unit = 'm'] = /^\s*(.*?\d\.?)\s*([a-z]+)?\s*$/.exec(text.toLowerCase()) ?? [];
  const value = Number(number) * UNITS[unit as Unit];
  if (Number.isFinite(value) && value >= 0) return value;
  throw new InvalidArgumentError('Expected a length from 0 up, in metres or with its unit, such as 0.002 or 2mm.');
}

export function addOverlapOptions(command: Command): Command {
  return command
    .optionsGroup('What counts as an overlap:')
    .addOption(choice('--unit <name>', "the unit of the model's coordinates (default: m)", Object.keys(UNITS)))
    .option('--gap <length>', "faces this near each other overlap, such as 2mm (default: by the model's size)", metres)
    .option('--from-below', 'count what can only be seen from under the model');
}

export function addModelOptions(command: Command): Command {
  return command
    .option('--up <axis>', 'the up axis of models: y, or z for CAD exports')
    .addOption(repeated('--ignore <glob>', 'leave out the objects of this name, where * matches any text'))
    .option('--root <folder>', 'a further folder that models may read files from')
    .addOption(pluginOption());
}

export function addThreadsOption(command: Command): Command {
  return command
    .optionsGroup('Speed options, which change no result:')
    .option('--threads <count>', 'threads to use (default: as many as repay their start)', wholeNumber(1, 64));
}

function point(text: string): number[] {
  const values = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  if (values.length === 3 && values.every(Number.isFinite)) return values;
  throw new InvalidArgumentError('Expected three numbers, such as 0,1.7,5.');
}

export function addSceneOptions(command: Command): Command {
  command
    .optionsGroup('Scene options, which win over the file:')
    .option('--format <name>', FORMAT_CHOICES)
    .option('--strategy <name>', 'standard, reversed, logarithmic, ...; with options: logarithmic:c=0.001')
    .option('--engine <name>', `defaults of ${ENGINE_CHOICES}`)
    .option('--near <distance>', 'the near plane')
    .option('--far <distance>', 'the far plane, or "infinity"')
    .option('--fov <degrees>', 'the vertical field of view')
    .option('--size <WxH>', 'the image size, such as 640x360')
    .option('--camera <name>', "one of the scene's views, or a camera in a model")
    .option('--position <x,y,z>', "the camera's position", point)
    .option('--target <x,y,z>', 'the point that the camera looks at', point)
    .option('--compare <test>', 'less or less-equal')
    .option('--clip-range <range>', '0..1 or -1..1')
    .option('--arithmetic <type>', "float32, or float64 to leave only the buffer's rounding")
    .option('--transform <order>', 'separate or precomposed')
    .option('--subpixel-bits <bits>', 'fraction bits that vertices snap to, from 1 to 8');
  return addThreadsOption(addModelOptions(command)).addOption(
    choice('--kernel <name>', 'the raster kernel (default: simd)', ['simd', 'typescript']),
  );
}

export async function loadOptionsOf(flags: SceneFlags): Promise<LoadOptions> {
  const { camera, position, target, plugin = [], ...rest } = flags;
  const pose = { ...(position && { position }), ...(target && { target }) } as LoadOptions['camera'];
  if (camera !== undefined && (position || target)) {
    throw new ZFightError('give --camera, or --position and --target, but not both.');
  }
  return {
    ...Object.fromEntries(Object.entries(rest).filter(([key]) => LOAD_KEYS.includes(key))),
    camera: position || target ? pose : camera,
    plugins: await loadPlugins(plugin),
  };
}

export async function loadWithFlags(file: string, flags: SceneFlags): Promise<Scene> {
  const scene = await loadScene(file, await loadOptionsOf(flags));
  return { ...scene, inputs: [...scene.inputs, ...(flags.plugin ?? [])] };
}

/** The words of those flags that say how a file is read. */
export function readingFlags({ up, ignore, root, plugin }: SceneFlags): string[] {
  return flagWords({ up, ignore, root, plugin });
}
