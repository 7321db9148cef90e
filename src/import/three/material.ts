import type { Color, Material, MeshStandardMaterial, Texture } from 'three';
import { byteOfLinear } from '../../scene/color.js';
import { clamp } from '../../scene/math.js';
import type { Cull } from '../../scene/model.js';
import type { PartEntry } from '../../scene/schema.js';

/** Any material, with the keys that only some kinds have. */
export type AnyMaterial = Material & Partial<MeshStandardMaterial> & { positionNode?: unknown; vertexNode?: unknown };

/** By three.js's FrontSide, BackSide and DoubleSide. */
const CULLS: Cull[] = ['back', 'front', 'none'];
const MIRRORED_CULLS: Cull[] = ['front', 'back', 'none'];
const LESS_EQUAL_DEPTH = 3;

const hasOwnShader = (material: AnyMaterial): boolean =>
  'isShaderMaterial' in material ||
  Object.hasOwn(material, 'onBeforeCompile') ||
  Boolean(material.positionNode ?? material.vertexNode);

const hasAlphaPattern = ({ map, alphaMap, vertexColors }: AnyMaterial): boolean =>
  Boolean(map ?? alphaMap ?? vertexColors);

const DEPARTURES: [problem: string, applies: (material: AnyMaterial) => unknown][] = [
  ['checked where the geometry stands, though a custom shader may move it or write depth', hasOwnShader],
  ['checked without the displacement map', (material) => material.displacementMap],
  [
    'checked as solid, without the holes that alphaTest or alphaHash cuts',
    (material) => material.alphaHash || (material.alphaTest > 0 && hasAlphaPattern(material)),
  ],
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
export function departuresOf(material: AnyMaterial): string[] {
  return DEPARTURES.filter(([, applies]) => applies(material)).map(([problem]) => problem);
}

export function isAllDiscarded(material: AnyMaterial): boolean {
  return material.opacity < material.alphaTest && !hasOwnShader(material);
}

/** Whether its colour is known without a texture or a shader. */
export function isPlainColor(material: AnyMaterial): boolean {
  return material.color !== undefined && !material.map && !material.emissiveMap && !hasOwnShader(material);
}

export function hexOf({ r, g, b }: Pick<Color, 'r' | 'g' | 'b'>): string {
  return `#${[r, g, b].map((part) => byteOfLinear(part).toString(16).padStart(2, '0')).join('')}`;
}

function colorOf({ color, emissive, emissiveIntensity = 1 }: AnyMaterial, tint: Color | undefined): string {
  const [r, g, b] = (['r', 'g', 'b'] as const).map(
    (channel) => (color?.[channel] ?? 1) * (tint?.[channel] ?? 1) + (emissive?.[channel] ?? 0) * emissiveIntensity,
  );
  return hexOf({ r, g, b });
}

/** What shades a material, besides its colour and the lights. */
const SHADING_KEYS =
  /^(type|metalness|roughness|shininess|specular(Intensity|Color)?|clearcoat(Roughness)?|sheen(Color|Roughness)?|iridescence|anisotropy|transmission|ior|reflectivity|envMapIntensity|flatShading|toneMapped|emissive|emissiveIntensity|matcap|\w+Map)$/;

function finishOf(material: AnyMaterial): string {
  const shown = (value: Color | Texture): unknown =>
    typeof value !== 'object' ? value : 'isColor' in value ? hexOf(value) : `texture ${value.id}`;
  return Object.entries(material)
    .filter(([key, value]) => SHADING_KEYS.test(key) && value)
    .map(([key, value]) => `${key}=${shown(value)}`)
    .join(' ');
}

/**
 * A colour that is not plain is left to the palette, where every object looks unlike the others.
 * three.js turns faces round for a mirrored mesh but not for a mirrored instance, which `mirrored` undoes.
 */
export function drawingOf(material: AnyMaterial, tint: Color | undefined, mirrored: boolean): PartEntry {
  const { opacity, depthTest, depthWrite, polygonOffsetFactor: factor, polygonOffsetUnits: units } = material;
  const blends = material.transparent && opacity < 1;
  return {
    ...(isPlainColor(material) && { color: colorOf(material, tint), finish: finishOf(material) }),
    ...(blends && { opacity: clamp(opacity, 0, 1) }),
    cull: (mirrored ? MIRRORED_CULLS : CULLS)[material.side],
    ...(material.polygonOffset && { polygonOffset: { factor, units } }),
    ...(!depthTest && { depthTest }),
    ...((blends || !depthWrite) && { depthWrite }),
  };
}
