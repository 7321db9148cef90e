import { existsSync, readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { MTLLoader } from 'three/addons/loaders/MTLLoader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { type Model, readGltf } from './read-gltf.js';
import type { Paint, Part } from './surface.js';

const NAMES = { normal: 'NORMAL', uv: 'TEXCOORD_0', color: 'COLOR_0' };

/** An MTL material. Its maps are not read, so one with a map of opacity is taken to be seen through all over. */
function paintOf(name: string, { kd = [1, 1, 1], d = 1, tr = 0, map_d = '' } = {}): Paint {
  return {
    key: JSON.stringify([name, kd, d, tr]),
    doubleSided: false,
    colorAt: (attribute) => kd.map((value, at) => value * (attribute('COLOR_0')?.[at] ?? 1)),
    coverAt: () => Number(d) * (1 - Number(tr)) * (map_d ? 0.5 : 1),
  };
}

function partOf(name: string, paint: Paint, geometry, { start, count }, names: Record<string, string>): Part {
  const attributes = Object.entries(names).flatMap(([own, standard]) => {
    const attribute = geometry.attributes[own];
    return attribute ? [[standard, { size: attribute.itemSize, values: attribute.array }]] : [];
  });
  const positions = geometry.attributes.position.array;
  const indices = Array.from({ length: count }, (_, at) => start + at);
  return { name, object: name, paint, positions, indices, attributes: Object.fromEntries(attributes), step: 0 };
}

function readObj(path: string): Part[] {
  const group = new OBJLoader().parse(readFileSync(path, 'utf8'));
  const libraries = group.materialLibraries.map((name) => join(dirname(path), name)).filter(existsSync);
  const { materialsInfo } = new MTLLoader().parse(libraries.map((own) => readFileSync(own, 'utf8')).join('\n'), '');
  return group.children
    .filter(({ isMesh }) => isMesh)
    .flatMap(({ name, geometry, material }) => {
      const whole = { start: 0, count: geometry.attributes.position.count, materialIndex: 0 };
      return (geometry.groups.length > 0 ? geometry.groups : [whole]).map((range) => {
        const used = [material].flat()[range.materialIndex].name;
        return partOf(name || 'mesh', paintOf(used, materialsInfo[used]), geometry, range, NAMES);
      });
    });
}

function readStl(path: string): Part[] {
  const geometry = new STLLoader().parse(new Uint8Array(readFileSync(path)).buffer);
  const whole = { start: 0, count: geometry.attributes.position.count };
  return [{ ...partOf('solid', paintOf(''), geometry, whole, { color: NAMES.color }), isSolid: true }];
}

export async function readModel(path: string): Promise<Model> {
  const read = { '.obj': readObj, '.stl': readStl }[extname(path).toLowerCase()];
  return read ? { states: [{ name: 'at rest' }], partsIn: () => read(path) } : readGltf(path);
}
