// Which draws make the picture. A pass is one depth buffer between two clears. It counts if its colour reaches the
// canvas by blits and full-screen draws alone, which that of shadows, picking and mirrors does not.

import { remembered } from '../../cached.js';
import { type Attachment, type Command, isSmall } from './commands.js';
import { type ClipGeometry, Feedback } from './feedback.js';
import type { Context } from './hooks.js';
import { GL } from './journal.js';
import { sampledTextures } from './programs.js';
import type { GlState } from './state.js';

/** A command, by what it reads and writes. */
interface PassStep {
  command: Command;
  from: Attachment[];
  to: Attachment[];
  depth?: Attachment;
  depthFrom?: Attachment;
  /** It is a clear of the whole colour buffer. */
  wipes?: boolean;
  /** For a small draw that reads a render target. */
  geometry?: ClipGeometry;
}

function stepOf(state: GlState, command: Command, feedback: Feedback): PassStep {
  const read = (): Attachment[] => state.colorTargets(GL.READ_FRAMEBUFFER);
  if (command.kind === 'copy') return { command, from: read(), to: [command.to] };
  if (command.kind === 'draw') {
    if (state.isOn(GL.RASTERIZER_DISCARD)) return { command, from: [], to: [] };
    const from = isSmall(command) ? sampledTextures(state).filter((texture) => state.targets.has(texture)) : [];
    return {
      command,
      from,
      to: state.writesColor ? state.colorTargets() : [],
      depth: state.testsDepth ? state.depthTarget() : undefined,
      geometry: from.length > 0 ? feedback.take(command) : undefined,
    };
  }
  const to = command.mask & GL.COLOR_BUFFER_BIT && state.writesColor ? state.colorTargets() : [];
  const depth = command.mask & GL.DEPTH_BUFFER_BIT ? state.depthTarget() : undefined;
  if (command.kind === 'blit')
    return { command, from: read(), to, depth, depthFrom: state.depthTarget(GL.READ_FRAMEBUFFER) };
  const wipes = !state.scissor;
  return { command, from: [], to, depth: state.args('depthMask')[0] ? depth : undefined, wipes };
}

/** Whether a draw is flat on the screen, and spans its viewport. */
function fillsViewport({ clip }: ClipGeometry): boolean {
  const row = (part: number): number[] => [...clip].filter((_, at) => at % 4 === part);
  const spans = (values: number[]): boolean => Math.min(...values) < -0.95 && Math.max(...values) > 0.95;
  return row(3).every((w) => Math.abs(w - 1) < 1e-4) && spans(row(0)) && spans(row(1));
}

/** The pass of each depth-tested draw that counts, by the draw's number. */
export function shownPasses({ state, frames }: Context): Map<number, number> {
  const steps: PassStep[] = [];
  const feedback = new Feedback(state);
  try {
    frames.replay((command) => steps.push(stepOf(state, command, feedback)));
  } finally {
    feedback.finish();
  }

  let passes = 0;
  const passOfDepth = new Map<Attachment | undefined, number>();
  const passOfDraw = new Map<number, number>();
  const held = new Map<Attachment, Set<number>>();
  const heldBy = (surface: Attachment): Set<number> => remembered(held, surface, () => new Set<number>());
  for (const { command, from, to, depth, depthFrom, wipes, geometry } of steps) {
    const carries = command.kind !== 'draw' || (geometry !== undefined && fillsViewport(geometry));
    const arriving = carries ? from.flatMap((surface) => [...heldBy(surface)]) : [];
    if (depth && command.kind !== 'draw') passOfDepth.set(depth, passOfDepth.get(depthFrom) ?? ++passes);
    if (depth && command.kind === 'draw' && !carries) {
      const pass = passOfDepth.get(depth) ?? ++passes;
      passOfDepth.set(depth, pass);
      passOfDraw.set(command.number, pass);
      arriving.push(pass);
    }
    for (const surface of to) {
      if (wipes) held.delete(surface);
      for (const pass of arriving) heldBy(surface).add(pass);
    }
  }
  return new Map([...passOfDraw].filter(([, pass]) => heldBy(state.canvas.color).has(pass)));
}
