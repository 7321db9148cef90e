import { STRATEGIES } from '../depth/strategies/index.js';
import { reworded, unlessRefused, ZFightError } from '../errors.js';
import type { SceneOverrides, StrategyChoice } from '../formats/scene-file/options.js';
import { withOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { contactSheet, thumbnailOf } from '../picture/sheet.js';
import { imageOf, LEGEND } from '../picture/views.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { AT_RISK } from '../render/raster/flags.js';
import type { Report } from '../render/report/report.js';
import type { FormatName } from '../scene/format-names.js';
import type { Image } from '../scene/model.js';
import { thousands } from '../words.js';
import { countVanished } from './intended.js';
import { COMPARE_OPTIONS, type CompareOptions } from './options.js';
import { lossesOf } from './words.js';

/** One strategy in one format: its counts, or why it cannot draw this scene. */
export type ComparisonCell = { strategy: string; format: FormatName } & (
  | (Pick<Report, 'planes' | 'pixels' | 'causes' | 'warnings'> & {
      /** Covered pixels that show the background, as their depth is the cleared buffer's. */
      vanished: number;
    })
  | { refused: string }
);

/** Without `sheet`, it is what `compare --json` prints. */
export interface Comparison {
  /** The rows, with any options as in `logarithmic:c=0.001`, and the columns. */
  strategies: string[];
  formats: FormatName[];
  /** Row by row. */
  cells: ComparisonCell[];
  sheet: Image;
}

const DEFAULT_FORMATS = ['uint16', 'uint24', 'float32'];
const MOST_CELLS = 400;

function labelOf(choice: StrategyChoice): string {
  const { name, ...options } = typeof choice === 'string' ? { name: choice } : choice;
  return [
    name.toLowerCase(),
    ...Object.entries(options).map(([key, value]) => `${key}=${[value].flat().join('/')}`),
  ].join(':');
}

/** The scene's own strategy keeps its options. */
function allStrategies({ plugins, file }: Scene): StrategyChoice[] {
  const own = file.depth?.strategy;
  return [...STRATEGIES, ...plugins].map(({ name }) => (own?.name.toLowerCase() === name.toLowerCase() ? own : name));
}

/** Checks a value of a list at once, and names the list if it is bad. */
function checked(scene: Scene, overrides: SceneOverrides, flag: string): Scene {
  const atFlag = (problem: string): Error => new ZFightError(problem, { where: flag });
  return reworded(() => withOverrides(scene, overrides), atFlag);
}

function captionOf(cell: ComparisonCell): string[] {
  if ('refused' in cell) return [`${cell.strategy} ${cell.format}`, 'cannot draw this scene'];
  const { fighting, atRisk } = cell.pixels;
  const calm = cell.vanished > 0 ? 'no fight' : 'clean';
  const counts = atRisk === 0 ? calm : `${thousands(fighting)} fight, ${thousands(atRisk)} at risk`;
  return [`${cell.strategy} ${cell.format}`, [counts, ...lossesOf(cell.pixels.clipped, cell.vanished)].join(', ')];
}

/** Draws a scene's view with each strategy in each format. */
export function compareScene(renderer: Renderer, scene: Scene, options: CompareOptions = {}): Comparison {
  const { view = COMPARE_OPTIONS.view.default, onProgress } = options;
  const choices = new Map((options.strategies ?? allStrategies(scene)).map((choice) => [labelOf(choice), choice]));
  const rows = [...choices].map(([label, strategy]) => ({
    label,
    scene: checked(scene, { strategy }, '--strategies'),
  }));
  const names = options.formats ?? [...DEFAULT_FORMATS, scene.depth.format];
  const formats = [...new Set(names.map((format) => checked(scene, { format }, '--formats').depth.format))];
  const total = rows.length * formats.length;
  if (total === 0 || total > MOST_CELLS) {
    throw new ZFightError(
      `a comparison takes from 1 to ${MOST_CELLS} cells, and these strategies and formats make ${total}.`,
    );
  }

  const cells: ComparisonCell[] = [];
  const thumbnails = rows.map((row) =>
    formats.map((format) => {
      onProgress?.({ title: `${row.label} ${format}`, share: cells.length / total });
      const cell = withOverrides(row.scene, { format });
      const frame = unlessRefused(
        () => renderer.analyse(cell),
        ({ problem }) => problem,
      );
      const place = { strategy: row.label, format };
      if (typeof frame === 'string') {
        cells.push({ ...place, refused: frame });
        return { caption: captionOf(cells[cells.length - 1]) };
      }
      const { planes, pixels, causes, warnings } = frame.report;
      cells.push({ ...place, planes, pixels, vanished: countVanished(frame), causes, warnings });
      // A fight of a few pixels must not be averaged away.
      const isMarked = view === 'fights' ? (pixel: number): boolean => (frame.flags[pixel] & AT_RISK) !== 0 : undefined;
      return { caption: captionOf(cells[cells.length - 1]), image: thumbnailOf(imageOf(frame, view), isMarked) };
    }),
  );
  const sheet = contactSheet({ title: scene.name, legend: view === 'fights' ? Object.values(LEGEND) : [], thumbnails });
  return { strategies: [...choices.keys()], formats, cells, sheet };
}
