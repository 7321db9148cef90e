// What is known of a linked program: its uniforms, and what its fragment shader can do.

import { remembered } from '../../cached.js';
import type { DrawFacts, Survey } from '../protocol.js';
import { GL } from './journal.js';
import type { GlState } from './state.js';

interface Uniform {
  name: string;
  type: number;
  size: number;
  /** For a member of a uniform block: the block's index, and its own place in bytes. */
  block: number;
  offset: number;
}

interface Program {
  fragmentSource: string;
  /** The page records its own varyings, so `gl_Position` could not be added. */
  hasOwnFeedback: boolean;
  uniforms?: Uniform[];
  poses?: boolean;
  words: Map<string, boolean>;
}

const programs = new WeakMap<WebGLProgram, Program>();
const withOwnFeedback = new WeakSet<WebGLProgram>();

export function noteVaryings(program: WebGLProgram, varyings: string[]): void {
  if (varyings.length > 0) withOwnFeedback.add(program);
  else withOwnFeedback.delete(program);
}

/** Transform feedback can only be asked for before a link. It costs nothing until it is used. */
export function beforeLink(state: GlState, program: WebGLProgram): void {
  const { gl } = state;
  const sources = (gl.getAttachedShaders(program) ?? []).map((shader) => ({
    isFragment: gl.getShaderParameter(shader, GL.SHADER_TYPE) === GL.FRAGMENT_SHADER,
    text: gl.getShaderSource(shader) ?? '',
  }));
  const hasOwnFeedback = withOwnFeedback.has(program);
  if (!hasOwnFeedback) gl.transformFeedbackVaryings(program, ['gl_Position'], GL.INTERLEAVED_ATTRIBS);
  const fragmentSource = sources.find(({ isFragment }) => isFragment)?.text ?? '';
  programs.set(program, { fragmentSource, hasOwnFeedback, words: new Map() });
  state.slotsOf(program).clear();
}

const programOf = ({ program }: GlState): Program | undefined => (program ? programs.get(program) : undefined);

export const canFeedBack = (state: GlState): boolean => programOf(state)?.hasOwnFeedback === false;

function uniformsOf(state: GlState): Uniform[] {
  const { gl, program } = state;
  const known = programOf(state);
  if (!program || !known) return [];
  if (known.uniforms) return known.uniforms;
  const indices = Array.from({ length: gl.getProgramParameter(program, GL.ACTIVE_UNIFORMS) ?? 0 }, (_, at) => at);
  const [blocks, offsets] = [GL.UNIFORM_BLOCK_INDEX, GL.UNIFORM_OFFSET].map(
    (what): number[] => (indices.length > 0 && gl.getActiveUniforms(program, indices, what)) || [],
  );
  known.uniforms = indices.flatMap((at) => {
    const info = gl.getActiveUniform(program, at);
    if (!info) return [];
    const { name, type, size } = info;
    return { name: name.replace(/\[0]$/, ''), type, size, block: blocks[at], offset: offsets[at] };
  });
  return known.uniforms;
}

/** Whether the fragment shader has a word outside dead `#ifdef`s: it does if it fails to compile without it. */
export function shaderUses(state: GlState, word: 'discard' | 'gl_FragDepth'): boolean {
  const { gl } = state;
  const known = programOf(state);
  if (!known?.fragmentSource.includes(word)) return false;
  return remembered(known.words, word, () => {
    const shader = gl.createShader(GL.FRAGMENT_SHADER) as WebGLShader;
    gl.shaderSource(shader, known.fragmentSource.replace(new RegExp(`\\b${word}\\b`, 'g'), 'zfightUndeclared'));
    gl.compileShader(shader);
    const compiles = gl.getShaderParameter(shader, GL.COMPILE_STATUS);
    gl.deleteShader(shader);
    return !compiles;
  });
}

/** The first `count` numbers of a uniform, as the present draw has it. */
function valuesOf(state: GlState, { name, block, offset }: Uniform, count: number): number[] {
  const program = state.program as WebGLProgram;
  if (block >= 0) {
    const binding = state.args(block, program)[2] ?? 0;
    const [, , buffer, start = 0] = state.args<[number, number, WebGLBuffer | null, number?]>(`block${binding}`);
    const bytes = buffer && state.contents.get(buffer)?.slice(start + offset, start + offset + 4 * count);
    return bytes?.length === 4 * count ? [...new Float32Array(bytes.buffer)] : [];
  }
  const [, ...given] = state.args<unknown[]>(name, program);
  const list = given.find(Array.isArray) ?? given;
  const values = list.slice(0, count).map((value) => Math.fround(Number(value)));
  const isTransposed = count === 16 && given[0] === true;
  return isTransposed ? values.map((_, at) => values[4 * (at % 4) + (at >> 2)]) : values;
}

/** Those that tell how depth is mapped, and one that only a map's buildings have. */
const TELLING =
  /(logDepthBufFC|logarithmicDepthConstant|czm_oneOverLog2FarDepthFromNearPlusOne|czm_currentFrustum|u_polygonOffset|u_vertical_gradient)$/;

export function uniformFacts(state: GlState): Pick<DrawFacts, 'matrices' | 'numbers'> {
  const facts: Pick<DrawFacts, 'matrices' | 'numbers'> = { matrices: {}, numbers: {} };
  for (const uniform of uniformsOf(state)) {
    const telling = TELLING.exec(uniform.name)?.[1];
    if (uniform.type !== GL.FLOAT_MAT4 && !telling) continue;
    const count = telling ? (uniform.type === GL.FLOAT ? 1 : 2) : 16;
    const values = valuesOf(state, uniform, count);
    if (values.length < count || !values.every(Number.isFinite)) continue;
    if (telling) facts.numbers[telling] = values;
    else facts.matrices[uniform.name.slice(-200)] = values;
  }
  return facts;
}

/** The inputs by which Babylon.js, and then PlayCanvas, skin, instance and morph a mesh. */
const POSING = {
  attributes: ['matricesIndices', 'world0', 'vertex_boneIndices', 'instance_line1'],
  uniforms: ['morphTargetInfluences', 'morphPositionTex'],
};

export function shaderPoses(state: GlState): boolean {
  const { gl, program } = state;
  const known = programOf(state);
  if (!program || !known) return false;
  known.poses ??=
    POSING.attributes.some((name) => gl.getAttribLocation(program, name) >= 0) ||
    uniformsOf(state).some(({ name }) => POSING.uniforms.includes(name));
  return known.poses;
}

export function engineOf(state: GlState): Survey['engine'] {
  const names = uniformsOf(state).map(({ name }) => name);
  if (names.some((name) => name.startsWith('czm_'))) return 'cesium';
  if (names.includes('matrix_viewProjection')) return 'playcanvas';
  if (names.includes('viewProjection') && (names.includes('world') || names.includes('vEyePosition'))) return 'babylon';
  return names.some((name) => name.endsWith('cameraProjectionMatrix')) ? 'three' : undefined;
}

/** The colour textures that the present draw can read. */
export function sampledTextures(state: GlState): WebGLTexture[] {
  return uniformsOf(state).flatMap((uniform) => {
    if (uniform.type !== GL.SAMPLER_2D && uniform.type !== GL.SAMPLER_2D_ARRAY) return [];
    const target = uniform.type === GL.SAMPLER_2D ? GL.TEXTURE_2D : GL.TEXTURE_2D_ARRAY;
    const units = valuesOf(state, uniform, uniform.size);
    return (units.length > 0 ? units : [0]).flatMap((unit) => state.texture(target, unit) ?? []);
  });
}
