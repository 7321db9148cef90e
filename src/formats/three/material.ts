import type { Color } from 'three';
import { byteOfLinear, hexOfBytes } from '../../scene/color.js';
import type { Cull } from '../../scene/model.js';
import type { MeshEntry, PartEntry } from '../../scene/schema.js';
import { alphaSlots } from './alpha.js';
import type { Instance } from './instances.js';
import { type AnyMaterial, hasCuttingNode, hasOwnAlpha, hasOwnColor, mayMove } from './shaders.js';
import type { TextureSlot } from './textures.js';

type Rgb = Pick<Color, 'r' | 'g' | 'b'>;

/** By three.js's FrontSide, BackSide and DoubleSide. */
const CULLS: Cull[] = ['back', 'front', 'none'];
const MIRRORED_CULLS: Cull[] = ['front', 'back', 'none'];
const LESS_EQUAL_DEPTH = 3;

const isUnread = ({ use, image }: TextureSlot): boolean => use !== 'other' && !image;

const cutsUnread = (material: AnyMaterial, slots: TextureSlot[]): boolean =>
  (material.alphaHash || material.alphaTest > 0) && alphaSlots(slots).some(isUnread);

const DEPARTURES: [problem: string, applies: (material: AnyMaterial, slots: TextureSlot[]) => unknown][] = [
  ['checked where the geometry stands, though a custom shader may move it or write depth', mayMove],
  ['checked without the displacement map', (material) => material.displacementMap],
  [
    'checked as solid, without the holes that alphaTest or alphaHash cuts, as the pixels of a texture cannot be read',
    cutsUnread,
  ],
  [
    'checked as unlike every other object, as the pixels of a texture cannot be read. Wait until it has loaded, ' +
      'or save the scene from a browser with saveThree',
    (material, slots) => slots.some(isUnread) && !cutsUnread(material, slots),
  ],
  ['checked without the holes that a node cuts', hasCuttingNode],
  [
    'checked whole, without clipping planes or the stencil test',
    (material) => material.clippingPlanes?.length || material.stencilWrite,
  ],
  [
    "checked with the scene's depth comparison, not the material's depthFunc",
    (material) => material.depthTest && material.depthFunc !== LESS_EQUAL_DEPTH,
  ],
];

/** The ways in which three.js would draw a material that a scene file cannot state. */
export function departuresOf(material: AnyMaterial, slots: TextureSlot[]): string[] {
  return DEPARTURES.filter(([, applies]) => applies(material, slots)).map(([problem]) => problem);
}

/** Whether it changes neither colour nor depth. */
export function leavesNoTrace(material: AnyMaterial): boolean {
  const isAllDiscarded = material.opacity < material.alphaTest && !hasOwnAlpha(material);
  return isAllDiscarded || !(material.colorWrite || (material.depthWrite && material.depthTest));
}

export const hexOf = ({ r, g, b }: Rgb): string => hexOfBytes([r, g, b].map(byteOfLinear));

const hexBy = (part: (channel: keyof Rgb) => number): string => hexOf({ r: part('r'), g: part('g'), b: part('b') });

/** What shades a material, besides its colour, its textures and the lights. */
const SHADING_KEYS =
  /^(type|blending|metalness|roughness|shininess|specular(Intensity|Color)?|_?clearcoat(Roughness)?|_?sheen(Color|Roughness)?|_?iridescence|_?anisotropy|_?transmission|ior|reflectivity|envMapIntensity|flatShading|toneMapped|emissive|emissiveIntensity)$/;

function finishOf(material: AnyMaterial, slots: TextureSlot[]): string {
  const values = Object.entries(material)
    .filter(([key, value]) => SHADING_KEYS.test(key) && value)
    .map(([key, value]) => `${key}=${value.isColor ? hexOf(value) : value}`);
  const images = slots.filter(({ use }) => use === 'other').map(({ key, sourceNumber }) => `${key}=${sourceNumber}`);
  return [...values, ...images].join(' ');
}

type MaterialEntry = Pick<MeshEntry, 'color' | 'emissive' | 'finish'>;

/** A colour that is not known is left to the palette, and its finish makes the object look unlike all others. */
export function looksOf(material: AnyMaterial, slots: TextureSlot[]): (instance: Instance) => MaterialEntry {
  const { color, emissive, emissiveIntensity = 1 } = material;
  if (!color || hasOwnColor(material) || slots.some(isUnread)) return ({ name }) => ({ finish: `unknown: ${name}` });
  const glow = (channel: keyof Rgb): number => (emissive?.[channel] ?? 0) * emissiveIntensity;
  const finish = finishOf(material, slots);
  // Pictures show only the base colour, so a glow joins it unless a texture would multiply the two.
  const glowsApart = Boolean(material.map ?? material.emissiveMap) && hexBy(glow) !== '#000000';
  return ({ tint }) => ({
    color: hexBy((channel) => color[channel] * (tint?.[channel] ?? 1) + (glowsApart ? 0 : glow(channel))),
    ...(glowsApart && { emissive: hexBy(glow) }),
    finish,
  });
}

/** Whether its vertex normals change how it looks. */
export function isSmoothShaded(material: AnyMaterial): boolean {
  return 'flatShading' in material ? !material.flatShading : 'isMeshToonMaterial' in material;
}

/** three.js turns faces round for a mirrored mesh but not for a mirrored instance, which `mirrored` undoes. */
export function depthStateOf(material: AnyMaterial, mirrored: boolean): PartEntry {
  const { depthTest, depthWrite, polygonOffsetFactor: factor, polygonOffsetUnits: units } = material;
  return {
    cull: (mirrored ? MIRRORED_CULLS : CULLS)[material.side],
    ...(material.polygonOffset && { polygonOffset: { factor, units } }),
    ...(!depthTest && { depthTest }),
    depthWrite,
  };
}
