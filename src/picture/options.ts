import { choice, flag, text, unchecked } from '../options/kinds.js';
import { type OptionsOf, option } from '../options/table.js';
import { frameCount, SPEED_OPTIONS } from '../render/options.js';

export const VIEW_NAMES = ['color', 'depth', 'fights', 'truth', 'id', 'marked'] as const;
export type ViewName = (typeof VIEW_NAMES)[number];
export const viewName = choice('name', VIEW_NAMES);

export const RENDER_OPTIONS = {
  view: option(viewName, 'which picture to draw', { default: 'color' }),
  ...SPEED_OPTIONS,
};
export type RenderOptions = OptionsOf<typeof RENDER_OPTIONS>;

export const RENDER_FLAGS = {
  output: option(text('png'), 'where the picture goes (default: out/)', { short: 'o' }),
  view: RENDER_OPTIONS.view,
  frames: option(frameCount, 'move the camera by under a pixel, write each frame and count flicker'),
  json: option(flag, 'print the report as JSON'),
};

/** Two surfaces `gap` apart at a distance. Below a curve, they are less than one of its steps apart. */
export interface PlotPoint {
  label: string;
  distance: number;
  /** A gap too small for the chart, such as 0, is drawn hollow on its floor. */
  gap: number;
}

export const PLOT_OPTIONS = {
  title: text('title'),
  points: unchecked<readonly PlotPoint[]>(),
  /** `auto`, the default, follows the reader's colour scheme. */
  theme: choice('name', ['auto', 'light', 'dark']),
  width: unchecked<number>(),
  height: unchecked<number>(),
};
export type PlotOptions = OptionsOf<typeof PLOT_OPTIONS>;
