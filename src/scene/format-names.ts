/** `uint8` to `uint32`, or `float32`. */
export type FormatName = `uint${number}` | 'float32';

/** What WebGPU, OpenGL, Vulkan, Direct3D and Metal call each format, in lower case. A stencil changes no depth. */
const API_NAMES = {
  uint16: ['d16', 'depth16', 'depth16unorm', 'depth_component16', 'd16_unorm', 'd16_unorm_s8_uint'],
  // WebGPU's "plus" leaves a driver free to store float32, which is never coarser.
  uint24: [
    'd24',
    'd24s8',
    'd24x8',
    'depth24',
    'depth24plus',
    'depth24plus-stencil8',
    'depth24plusstencil8',
    'depth_component24',
    'depth24_stencil8',
    'd24_unorm',
    'd24_unorm_s8_uint',
    'x8_d24_unorm_pack32',
    'depth24unorm_stencil8',
  ],
  uint32: ['depth_component32'],
  float32: [
    'd32f',
    'd32fs8',
    'd32s8',
    'depth32f',
    'depth32float',
    'depth32float-stencil8',
    'depth32floatstencil8',
    'depth_component32f',
    'depth32f_stencil8',
    'd32_sfloat',
    'd32_sfloat_s8_uint',
    'd32_float',
    'd32_float_s8x24_uint',
    'depth32float_stencil8',
  ],
} as const;

const API_PREFIX = /^(gl[._]|vk_format_|dxgi_format_|d3dfmt_|mtlpixelformat)/;

/** A format's own name, or an API's name for it. */
export type FormatSpelling = FormatName | (typeof API_NAMES)[keyof typeof API_NAMES][number];

const OWN_NAMES = [...Array.from({ length: 25 }, (_, step): FormatName => `uint${step + 8}`), 'float32' as const];

export const FORMAT_SPELLINGS: ReadonlyMap<string, FormatName> = new Map([
  ...OWN_NAMES.map((name) => [name, name] as const),
  ...Object.entries(API_NAMES).flatMap(([name, others]) => others.map((other) => [other, name as FormatName] as const)),
]);

export const FORMAT_CHOICES =
  "any of uint8 to uint32, float32, or an API's name such as depth24plus, d24s8 or depth32float";

/** A typed name as `FORMAT_SPELLINGS` would have it. */
export const plainSpelling = (typed: string): string => typed.trim().toLowerCase().replace(API_PREFIX, '');
