// What a glTF material holds besides its colours, read without knowing what each value means.

import { safeParse } from 'valibot';
import { byText } from '../../lists.js';
import { type TextureUse, textureUse } from './schema.js';

/** Keys that change no look, or that are read into a material's own fields. */
const LEFT_OUT =
  /^(name|extras|doubleSided|alphaMode|alphaCutoff|(baseColor|diffuse|emissive)(Factor|Texture)|KHR_materials_emissive_strength|KHR_xmp_json_ld)$/;
/** The keys of a texture's use that only say which one it is, and where it is laid. */
const LAYOUT = /^(index|texCoord|extensions)$/;
/** To state one of these is to state nothing. */
const DEFAULTS: Record<string, number | undefined> = {
  metallicFactor: 1,
  roughnessFactor: 1,
  scale: 1,
  strength: 1,
  ior: 1.5,
};
const DEEPEST = 8;

export interface Finish {
  /** Each as "path=value", sorted. */
  values: string[];
  textures: [slot: string, use: TextureUse][];
}

export function finishOf(material: unknown): Finish {
  const finish: Finish = { values: [], textures: [] };
  const visit = (value: unknown, path: string[]): void => {
    const key = path.at(-1) ?? '';
    if (typeof value !== 'object' || path.length > DEEPEST) {
      const text = typeof value === 'number' ? Number(value.toPrecision(6)) : typeof value === 'object' ? '' : value;
      if (text !== DEFAULTS[key]) finish.values.push(`${path.join('.')}=${text}`);
      return;
    }
    // An extension with no keys still says something, as KHR_materials_unlit does.
    if (path.at(-2) === 'extensions' && key !== 'KHR_materials_ior') finish.values.push(path.join('.'));
    const use = key.endsWith('Texture') ? safeParse(textureUse, value) : undefined;
    if (use?.success) finish.textures.push([path.join('.'), use.output]);
    for (const [name, child] of Object.entries(value ?? {}).sort(([a], [b]) => byText(a, b))) {
      if (!LEFT_OUT.test(name) && !(use?.success && LAYOUT.test(name))) visit(child, [...path, name]);
    }
  };
  visit(material, []);
  return finish;
}
