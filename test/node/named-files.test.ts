import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { fix, loadScene } from '../../src/index.js';
import { errorsIn } from '../fix/support.js';
import { zfight } from '../support/cli.js';
import { filesIn, folderOfFiles, gltfFiles, photo, put } from './support.js';

const jsonOf = (path) => JSON.parse(readFileSync(path, 'utf8'));
const bufferOf = (path) => jsonOf(path).buffers[0].uri;
const mend = (folder, input, output, options = {}) =>
  fix(join(folder, input), { output: `${folder}/${output}`, ...options });

test.each(['town.bin', 'TOWN.bin'])("a new buffer leaves somebody's %s, and replaces its own", async (name) => {
  const folder = folderOfFiles({ ...gltfFiles('a/m', 1), ...gltfFiles('b/m', 2), [`out/${name}`]: 'theirs' });
  const output = join(folder, 'out/town.gltf');
  for (const input of ['a/m.gltf', 'b/m.gltf', 'a/m.gltf']) {
    const { buffers } = await mend(folder, input, 'out/town.gltf');
    expect([bufferOf(output), ...buffers.keys()]).toEqual(['town-2.bin', 'town-2.bin']);
    expect(await errorsIn(new Uint8Array(readFileSync(output)), dirname(output))).toEqual([]);
  }
  rmSync(output);
  await mend(folder, 'a/m.gltf', 'out/town.gltf');
  expect(readdirSync(dirname(output)).sort()).toEqual([name, 'town-2.bin', 'town.gltf'].sort());
  expect(readFileSync(join(folder, 'out', name), 'utf8')).toBe('theirs');
});

test.each([
  ['out/kept.gltf', 'town.bin'],
  ['out/old/kept.gltf', '../town.bin'],
  ['kept.gltf', 'out/town.bin'],
])('the earlier buffer stays while %s names it', async (other, uri) => {
  const folder = folderOfFiles({ ...gltfFiles('a/m', 1), ...gltfFiles('b/m', 2) });
  await mend(folder, 'a/m.gltf', 'out/town.gltf');
  put(folder, { [other]: readFileSync(join(folder, 'out/town.gltf'), 'utf8').replace('town.bin', uri) });
  const before = filesIn(folder)['out/town.bin'];
  await mend(folder, 'b/m.gltf', 'out/town.gltf');
  expect([filesIn(folder)['out/town.bin'], bufferOf(join(folder, 'out/town.gltf'))]).toEqual([before, 'town-2.bin']);
});

test("a buffer is written neither through a link, nor over the input's", async () => {
  const folder = folderOfFiles(gltfFiles('m', 1));
  copyFileSync(join(folder, 'm.gltf'), join(folder, 'in.gltf'));
  symlinkSync('nowhere', join(folder, 'm-2.bin'));
  const { written } = await mend(folder, 'in.gltf', 'm.gltf');
  expect(written).toEqual([join(folder, 'm-3.bin'), join(folder, 'm.gltf')]);
});

test('files go beside an output whose path climbs out of a link', async () => {
  const folder = folderOfFiles({ ...gltfFiles('m', 1), 'far/away/x': '' });
  symlinkSync('far/away', join(folder, 'link'));
  await mend(folder, 'm.gltf', 'link/../town.gltf');
  expect(readdirSync(join(folder, 'far')).sort()).toEqual(['away', 'town.bin', 'town.gltf']);
});

const OBJ = 'mtllib m.mtl\nusemtl paint\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

test('models whose names have no ASCII keep their own materials, run after run', async () => {
  const folder = folderOfFiles({ 'out/m.mtl': 'theirs' });
  for (const blue of [0, 1]) {
    for (const [name, red] of Object.entries({ 店: 0, 駅: 1 })) {
      put(folder, { [`${name}/${name}.obj`]: OBJ, [`${name}/m.mtl`]: `newmtl paint\nKd ${red} 0 ${blue}\n` });
      await mend(folder, `${name}/${name}.obj`, `out/${name}.obj`);
    }
    const colorOf = async (name) => (await loadScene(join(folder, `out/${name}.obj`))).objects[0].material.color;
    expect([await colorOf('店'), await colorOf('駅')]).toEqual([0, 1].map((red) => [red, 0, blue, 1]));
  }
  expect(readdirSync(join(folder, 'out')).sort()).toEqual(['_-2.files', '_.files', 'm.mtl', '店.obj', '駅.obj']);
});

const NAMING = {
  images: [{ uri: 'unused%20map.png' }, { uri: '../textures/n.png' }, { uri: 'gone.png' }, { uri: 'C:\\art\\abs.png' }],
  extensions: {
    EXT_structural_metadata: { schemaUri: 'meta/schema.json' },
    EXT_lights_ies: { lights: [{ uri: 'lamp.ies' }] },
    KHR_audio: { audio: [{ uri: 'sound/bell.mp3' }, { uri: 'https://example.com/song.mp3' }] },
  },
};
const NAMED = ['unused map.png', 'meta/schema.json', 'lamp.ies', 'sound/bell.mp3', '../textures/n.png'];
const namingFolder = () =>
  folderOfFiles({
    ...gltfFiles('art/m/m', 1, NAMING),
    ...Object.fromEntries(NAMED.map((name) => [join('art/m', name), name])),
  });

test('every file that a glTF names is copied, or a warning names it', async () => {
  const folder = namingFolder();
  const { warnings } = await mend(folder, 'art/m/m.gltf', 'out/m.gltf');
  for (const name of NAMED.slice(0, -1)) expect(readFileSync(join(folder, 'out', name), 'utf8')).toBe(name);
  expect(warnings.map((warning) => /"(.*?)"/.exec(warning)[1])).toEqual([
    '../textures/n.png',
    'gone.png',
    'abs.png',
    'https://example.com/song.mp3',
  ]);
});

test('with a root, a file above the model is copied too, and every URI follows', async () => {
  const folder = namingFolder();
  await mend(folder, 'art/m/m.gltf', 'out/m.gltf', { root: join(folder, 'art') });
  const { images, extensions: own } = jsonOf(join(folder, 'out/m.gltf'));
  const uris = [
    images[0].uri,
    own.EXT_structural_metadata.schemaUri,
    own.EXT_lights_ies.lights[0].uri,
    own.KHR_audio.audio[0].uri,
    images[1].uri,
  ];
  expect(uris.map((uri) => readFileSync(join(folder, 'out', decodeURIComponent(uri)), 'utf8'))).toEqual(NAMED);
});

test.each(['unused map.png', '../textures/n.png'])('%s is an input, though it is never read', (name) => {
  const cwd = join(namingFolder(), 'art/m');
  const { status, stderr } = zfight(['render', 'm.gltf', '-o', name], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining('is an input')]);
  zfight(['fix', 'm.gltf', '--picture', name], { cwd });
  expect(readFileSync(join(cwd, name), 'utf8')).toBe(name);
});

test.each([OBJ, OBJ.replace('usemtl paint\n', '')])('every map of every material is copied', async (obj) => {
  const maps = [
    'bump -bm 0.5',
    'disp',
    'decal',
    'refl -type cube_top',
    'refl -type cube_left',
    'norm',
    'map_Pr -s 2 2',
  ];
  const lines = maps.map((statement, at) => `${statement} maps/map ${at}.png`);
  const folder = folderOfFiles({
    'in/m.obj': obj,
    'in/m.mtl': `newmtl paint\nmap_aat on\nnewmtl unused\n${lines.join('\n')}\nmap_Ks gone.png\n`,
    ...Object.fromEntries(maps.map((_, at) => [`in/maps/map ${at}.png`, photo(at)])),
  });
  const { warnings } = await mend(folder, 'in/m.obj', 'out/m.obj');
  expect(filesIn(join(folder, 'out'))).toEqual(filesIn(join(folder, 'in')));
  expect(warnings).toEqual([expect.stringContaining('"gone.png", which is not copied')]);
});

test('a file where a copy needs a folder sends the copies to a folder of their own', async () => {
  const folder = put(namingFolder(), { 'out/sound': 'theirs' });
  await mend(folder, 'art/m/m.gltf', 'out/m.gltf');
  expect(existsSync(join(folder, 'out/m.files/sound/bell.mp3'))).toBe(true);
});
