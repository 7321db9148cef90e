// The state and the geometry of each draw that makes the picture.

import { DEPTH_TESTS, type DrawFacts, type Survey } from '../protocol.js';
import type { DrawCommand } from './commands.js';
import { type ClipGeometry, Feedback } from './feedback.js';
import type { Context } from './hooks.js';
import { GL } from './journal.js';
import { shownPasses } from './passes.js';
import { engineOf, shaderPoses, shaderUses, uniformFacts } from './programs.js';
import type { GlState } from './state.js';

const ZERO_TO_ONE = 0x935f;
const CLIP_DISTANCES = Array.from({ length: 8 }, (_, at) => 0x3000 + at);

function formatOf(state: GlState, canvasBits: number): DrawFacts['format'] {
  const target = state.depthTarget() as object;
  const format = state.formats.get(target);
  if (format === GL.DEPTH_COMPONENT32F || format === GL.DEPTH32F_STENCIL8) return 'float32';
  const isShort = target === state.canvas.depth ? canvasBits === 16 : format === GL.DEPTH_COMPONENT16;
  return isShort ? 'uint16' : 'uint24';
}

function cullOf(state: GlState): DrawFacts['cull'] {
  if (!state.isOn(GL.CULL_FACE)) return 'none';
  return (state.args('cullFace')[0] === GL.BACK) === (state.args('frontFace')[0] === GL.CCW) ? 'back' : 'front';
}

function blends(state: GlState): boolean {
  const [source, destination] = state.args('blendFunc');
  return state.isOn(GL.BLEND) && !(source === GL.ONE && destination === GL.ZERO);
}

type Counted = 'pass' | 'depthBuffer' | 'program' | 'format' | 'vertices' | 'triangles';

function factsOf(state: GlState, { number, label, spans }: DrawCommand): Omit<DrawFacts, Counted> {
  const [factor = 0, units = 0, clamp = 0] = state.isOn(GL.POLYGON_OFFSET_FILL) ? state.args('polygonOffset') : [];
  const [near, far] = state.args('depthRange').map((end) => Math.min(Math.max(end, 0), 1));
  const isCut = state.isOn(GL.SAMPLE_ALPHA_TO_COVERAGE) || CLIP_DISTANCES.some((plane) => state.isOn(plane));
  const isPosed = !label && (shaderPoses(state) || spans.some(({ instances }) => instances > 1));
  return {
    number,
    ...label,
    ...(isPosed && { inEngine: { posed: true } }),
    view: label?.view?.every(Number.isFinite) ? label.view : undefined,
    planes: label?.planes?.every(Number.isFinite) ? label.planes : undefined,
    viewport: state.viewport,
    scissor: state.scissor,
    depthRange: [near || 0, far || 0],
    zeroToOne: state.args('clipControl')[1] === ZERO_TO_ONE,
    test: DEPTH_TESTS[state.args('depthFunc')[0] - GL.NEVER] ?? 'less',
    writesDepth: Boolean(state.args('depthMask')[0]),
    writesColor: state.writesColor,
    blends: blends(state),
    cull: cullOf(state),
    offset: [factor || 0, units || 0, clamp || 0],
    discards: isCut || state.testsStencil || shaderUses(state, 'discard'),
    setsDepth: shaderUses(state, 'gl_FragDepth'),
    ...uniformFacts(state),
  };
}

/** `canvasBits` is the size of the canvas's own depth buffer. */
export function surveyFrame(context: Context, canvasBits: number): [Survey, ArrayBufferView[]] {
  const { state, frames } = context;
  const passes = shownPasses(context);
  const ids = new Map<unknown, number>();
  const idOf = (object: unknown): number => ids.get(object) ?? ids.set(object, ids.size).size - 1;
  const taken: [Omit<DrawFacts, 'vertices' | 'triangles'>, ClipGeometry][] = [];
  let engine: Survey['engine'];
  const stencilling = new Set<number>();
  let testsStencil = false;
  const feedback = new Feedback(state);
  try {
    frames.replay((draw) => {
      const pass = draw.kind === 'draw' && passes.get(draw.number);
      if (!pass || (state.isOn(GL.CULL_FACE) && state.args('cullFace')[0] === GL.FRONT_AND_BACK)) return;
      if (state.isOn(GL.STENCIL_TEST)) stencilling.add(draw.number);
      testsStencil ||= state.testsStencil;
      engine ??= draw.label ? 'three' : engineOf(state);
      const owners = { pass, depthBuffer: idOf(state.depthTarget()), program: idOf(state.program) };
      taken.push([{ ...factsOf(state, draw), ...owners, format: formatOf(state, canvasBits) }, feedback.take(draw)]);
    });
  } finally {
    feedback.finish();
  }
  const draws = taken.map(([facts, { fault, clip, indices }]) => ({
    ...facts,
    // What cuts a stencil is masked too, so that both sides of the cut have the GPU's own outline.
    discards: facts.discards || (testsStencil && stencilling.has(facts.number)),
    fault,
    vertices: clip.length / 4,
    triangles: indices.length / 3,
  }));
  return [{ engine, draws }, taken.flatMap(([, { clip, indices }]) => [clip, indices])];
}
