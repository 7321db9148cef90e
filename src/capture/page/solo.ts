// Replays draws alone with their own fragment shaders, to learn what they discard and what colour they are.

import type { PixelBox, Solo } from '../protocol.js';
import type { Attachment, Command, DrawCommand } from './commands.js';
import type { Context } from './hooks.js';
import { GL } from './journal.js';
import { shaderUses } from './programs.js';
import type { GlState } from './state.js';
import type { Target, Targets } from './targets.js';

/** What the draws of one view have in common. */
interface SoloView {
  viewport: PixelBox;
  depthTarget: Attachment | undefined;
  colorFormat: number;
  isReversed: boolean;
  hasShortDepth: boolean;
  setsDepth: boolean;
  needsStencil: boolean;
}

/** Fragments this near the nearest, in slopes and in steps of depth, may be the ones that it fights. */
const BAND = { factor: 0.125, units: 32 };
const EMPTY = { least: 60_000, greatest: 0 };

function soloViewOf({ state, frames }: Context, numbers: ReadonlySet<number>): SoloView | undefined {
  let view: SoloView | undefined;
  const { RGBA16F, RGBA32F, R11F_G11F_B10F, SRGB8_ALPHA8 } = GL;
  frames.replay((draw) => {
    if (draw.kind !== 'draw' || !numbers.has(draw.number)) return;
    const format = state.formats.get(state.colorTargets()[0]);
    const isFloat = format === RGBA16F || format === RGBA32F || format === R11F_G11F_B10F;
    const [test] = state.args('depthFunc');
    const depthTarget = state.depthTarget();
    view = {
      viewport: state.viewport,
      depthTarget,
      colorFormat: isFloat ? RGBA16F : format === SRGB8_ALPHA8 ? format : GL.RGBA8,
      isReversed: view?.isReversed || test === GL.GREATER || test === GL.GEQUAL,
      hasShortDepth: depthTarget !== undefined && state.formats.get(depthTarget) === GL.DEPTH_COMPONENT16,
      setsDepth: view?.setsDepth || shaderUses(state, 'gl_FragDepth'),
      needsStencil: view?.needsStencil || state.testsStencil,
    };
  });
  return view;
}

/** Runs a command again as the page did, but on another target. */
function repeat(state: GlState, command: Command, view: SoloView, target: Target, withColor: boolean): void {
  const { gl } = state;
  if ((command.kind !== 'draw' && command.kind !== 'clear') || state.depthTarget() !== view.depthTarget) return;
  gl.bindFramebuffer(GL.FRAMEBUFFER, target.framebuffer);
  if (!withColor) gl.colorMask(false, false, false, false);
  if (!state.hasStencil) gl.disable(GL.STENCIL_TEST);
  command.run();
  state.restore('colorMask', GL.STENCIL_TEST);
}

const overlap = (a: PixelBox, b: PixelBox): boolean =>
  a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] < b[1] + b[3] && b[1] < a[1] + a[3];

function union(boxes: PixelBox[]): PixelBox {
  const [left, bottom] = [0, 1].map((axis) => Math.min(...boxes.map((box) => box[axis])));
  const [right, top] = [0, 1].map((axis) => Math.max(...boxes.map((box) => box[axis] + box[2 + axis])));
  return [left, bottom, right - left, top - bottom];
}

/** How a draw was blended: which of its channels tell how much of it shows. */
interface Blending {
  byAlpha: boolean;
  adds: boolean;
  byCoverage: boolean;
}

function blendingOf(state: GlState): Blending {
  const [source, destination] = state.isOn(GL.BLEND) ? state.args('blendFunc') : [];
  return {
    byAlpha: source === GL.SRC_ALPHA || destination === GL.ONE_MINUS_SRC_ALPHA,
    adds: destination === GL.ONE,
    byCoverage: state.isOn(GL.SAMPLE_ALPHA_TO_COVERAGE),
  };
}

interface Readback {
  colors(): Uint8Array;
  /** NaN where nothing was drawn. */
  depths(): Float32Array;
  /** A pixel's place in these, from its place in the viewport, where y runs down. */
  locate(x: number, y: number): number;
}

const MOST_ON_A_SHEET = 1000;
const TOUCHED = `scissor colorMask depthMask depthFunc polygonOffset blendEquation clearColor clearDepth`.split(' ');

type Reading = 'nearest' | keyof typeof EMPTY;

/** Sets the state for a draw to be tested against itself alone, in its box. */
function isolate(state: GlState, { isReversed }: SoloView, box: PixelBox): void {
  const { gl } = state;
  gl.enable(GL.SCISSOR_TEST);
  gl.scissor(...box);
  gl.stencilMask(0);
  if (!state.testsStencil) gl.disable(GL.STENCIL_TEST);
  for (const off of [GL.BLEND, GL.SAMPLE_ALPHA_TO_COVERAGE, GL.POLYGON_OFFSET_FILL]) gl.disable(off);
  gl.depthFunc(isReversed ? GL.GEQUAL : GL.LEQUAL);
}

function clearBox(gl: GL, { isReversed }: SoloView, level: number): void {
  gl.colorMask(true, true, true, true);
  gl.depthMask(true);
  gl.clearColor(level, level, level, level);
  gl.clearDepth(isReversed ? 0 : 1);
  gl.clear(GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT);
}

/** The targets of a replay. Polygon offset does not reach gl_FragDepth, so then depth goes by way of `detour`. */
interface Easel {
  targets: Targets;
  sheet: Target;
  detour?: Target;
}

/** Draws the nearest fragments of one draw into its box: as they are, or blended to their least or greatest colour. */
function drawAlone(
  state: GlState,
  draw: DrawCommand,
  view: SoloView,
  { targets, sheet, detour }: Easel,
  box: PixelBox,
  what: Reading,
): void {
  const { gl } = state;
  isolate(state, view, box);
  gl.bindFramebuffer(GL.FRAMEBUFFER, sheet.framebuffer);
  clearBox(gl, view, what === 'nearest' ? 0 : EMPTY[what]);
  if (what !== 'nearest') {
    const away = view.isReversed ? -1 : 1;
    if (detour) {
      gl.bindFramebuffer(GL.FRAMEBUFFER, detour.framebuffer);
      clearBox(gl, view, 0);
    }
    gl.enable(GL.POLYGON_OFFSET_FILL);
    gl.polygonOffset(away * BAND.factor, away * BAND.units * (view.hasShortDepth ? 16 : 1));
    gl.colorMask(false, false, false, false);
    draw.run();
    if (detour) targets.pushBack(detour, sheet, box);
    isolate(state, view, box);
    gl.depthMask(false);
    gl.enable(GL.BLEND);
    gl.blendEquation(what === 'least' ? GL.MIN : GL.MAX);
  }
  const shows = what !== 'nearest' || state.isOn(GL.SAMPLE_ALPHA_TO_COVERAGE);
  gl.colorMask(shows, shows, shows, shows);
  draw.run();
  state.restore(...TOUCHED, `stencilMask${GL.FRONT}`, `stencilMask${GL.BACK}`);
  state.restore(GL.SCISSOR_TEST, GL.STENCIL_TEST, GL.BLEND, GL.SAMPLE_ALPHA_TO_COVERAGE, GL.POLYGON_OFFSET_FILL);
}

/** Draws whose boxes do not overlap share a sheet, as each read waits for the GPU. */
export function replayAlone(
  context: Context,
  targets: Targets,
  solos: Solo[],
  what: Reading,
  take: (solo: Solo, readback: Readback, blending: Blending) => void,
): void {
  const { state, frames } = context;
  const { gl } = state;
  const wanted = new Map(solos.map((solo) => [solo.number, solo]));
  const view = soloViewOf(context, new Set(wanted.keys()));
  if (!view) return;
  const { viewport } = view;
  const stencils = view.needsStencil ? targets.create(viewport, GL.RGBA8) : undefined;
  const detour = what !== 'nearest' && view.setsDepth ? targets.create(viewport, GL.RGBA8) : undefined;
  const target = targets.create(viewport, view.colorFormat);

  let drawn: { solo: Solo; box: PixelBox; blending: Blending }[] = [];
  const readSheet = (): void => {
    if (drawn.length === 0) return;
    const all = union(drawn.map(({ box }) => box));
    const cleared = view.isReversed ? 0 : 1;
    let [colors, depths]: [Uint8Array?, Float32Array?] = [];
    const readback: Readback = {
      colors: () => (colors ??= targets.colors(target, all)),
      depths: () =>
        (depths ??= targets.depths(target, viewport, all).map((own) => (own === cleared ? Number.NaN : own))),
      locate: (x, y) => (viewport[1] + viewport[3] - 1 - y - all[1]) * all[2] + viewport[0] + x - all[0],
    };
    for (const { solo, blending } of drawn) take(solo, readback, blending);
    drawn = [];
  };

  frames.replay((command) => {
    const solo = command.kind === 'draw' && wanted.get(command.number);
    if (solo) {
      const [left, top, width, height] = solo.box;
      const box: PixelBox = [viewport[0] + left, viewport[1] + viewport[3] - top - height, width, height];
      if (drawn.length >= MOST_ON_A_SHEET || drawn.some((other) => overlap(other.box, box))) readSheet();
      if (stencils && state.testsStencil) {
        const corners = [box[0], box[1], box[0] + width, box[1] + height] as const;
        gl.bindFramebuffer(GL.READ_FRAMEBUFFER, stencils.framebuffer);
        for (const { framebuffer } of detour ? [target, detour] : [target]) {
          gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, framebuffer);
          gl.blitFramebuffer(...corners, ...corners, GL.STENCIL_BUFFER_BIT, GL.NEAREST);
        }
      }
      drawAlone(state, command, view, { targets, sheet: target, detour }, box, what);
      drawn.push({ solo, box, blending: blendingOf(state) });
    }
    if (stencils) repeat(state, command, view, stencils, false);
  });
  readSheet();
}

/** The viewport of a draw as it stood after that draw, in rows from the bottom. */
export function replayUpTo(context: Context, targets: Targets, number: number): Uint8Array {
  const view = soloViewOf(context, new Set([number]));
  if (!view) return new Uint8Array();
  const target = targets.create(view.viewport, view.colorFormat);
  let isDone = false;
  context.frames.replay((command) => {
    if (!isDone) repeat(context.state, command, view, target, true);
    isDone ||= command.kind === 'draw' && command.number === number;
  });
  return targets.colors(target, view.viewport);
}
