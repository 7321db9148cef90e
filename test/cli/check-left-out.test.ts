import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { CLEAN_OBJ, posterGlb, project, signScene } from '../check/scenes.js';
import { modelOf, upright } from '../support/models.js';

function glbWith(edit) {
  const gltf = modelOf([{ positions: upright(0, 0, 0, 1, 1) }]);
  edit(gltf);
  return gltf.glb();
}
const { objects: meshes, camera } = signScene();

test.each([
  ['formats', 'a.fbx', '', 'FBX2glTF'],
  ['lines', 'a.obj', `${CLEAN_OBJ}l 1 2\n`, 'Points and lines'],
  [
    'animations',
    'a.glb',
    glbWith((gltf) => gltf.add('animations', { channels: [], samplers: [] })),
    'animations were not played',
  ],
  ['scenes', 'a.glb', glbWith((gltf) => gltf.add('scenes', { name: 'Night' })), 'Night'],
  ['triangles', 'a.obj', `${CLEAN_OBJ}v nan 0 0\nf 1 2 5\n`, 'not finite'],
  ['views', 'a.json', signScene({ cameras: { door: { target: [0, 0, 20] } } }), 'view door is empty'],
  ['views', 'a.json', signScene({ camera: { position: [0, 0, 10], far: 9.5 } }), 'view default is largely clipped'],
  ['json', 'a.json', { name: 'level 1', meshes, camera }, 'skipped'],
])('%s in %s is named, exits 2 under --strict, and can be allowed', (kind, file, content, message) => {
  const { check } = project({ [file]: content, 'clean.obj': CLEAN_OBJ, 'package.json': { name: 'game' } });
  const summary = new RegExp(`Left out.*\\n +${kind}, in 1 file\\n +${file}: .*${message}.*\\n\\n`);
  expect(check('.')).toMatchObject({ status: 0, stdout: expect.stringMatching(summary) });
  expect(check('.', '--strict', '--allow', 'unreadable')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining(`ERROR ${file}`),
  });
  expect(check('.', '--strict', '--allow', kind)).toMatchObject({ status: 0, stderr: '' });
});

test('each format that is not read gets a way to convert it, in every report', () => {
  const files = ['fbx', 'IFC', 'ply', 'usdz', 'dae', '3mf', 'blend'].map((extension) => `a.${extension}`);
  const { folder, check, json } = project({
    'clean.obj': CLEAN_OBJ,
    ...Object.fromEntries(files.map((file) => [file, ''])),
  });
  const { stdout } = check('*', '--junit', 'r.xml', '--markdown', 'r.md', '--html', 'r.html');
  for (const text of [stdout, ...['r.xml', 'r.md', 'r.html'].map((name) => readFileSync(join(folder, name), 'utf8'))])
    for (const file of files) expect(text).toMatch(new RegExp(`${file}: .* not read. .*(Convert|export) it`));
  expect(json('.').leftOut.map(({ file, kind }) => [file, kind])).toEqual(
    files.sort().map((file) => [file, 'formats']),
  );
  expect(check('a.fbx')).toMatchObject({ status: 2, stderr: expect.stringContaining('FBX2glTF') });
});

test('a file that fails still shows its fault under --strict', () => {
  const lined = `${CLEAN_OBJ}l 1 2\no sign\nv 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nf 5 7 6\n`;
  expect(project({ 'a.obj': lined }).check('.', '--strict')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('sign and slab'),
  });
});

test.skipIf(process.platform === 'win32')('dead links that a glob would have followed are named', () => {
  const { folder, json } = project({ 'art/a.obj': CLEAN_OBJ });
  for (const name of ['b.obj', 'props', 'notes.txt', 'c.stl']) symlinkSync('nowhere', join(folder, 'art', name));
  expect(json('art/**/*.obj').leftOut).toMatchObject([
    { file: 'art/b.obj', kind: 'unreadable' },
    { file: 'art/props' },
  ]);
});

test.skipIf(process.platform === 'win32')('a folder that a glob cannot read is named', () => {
  const { folder } = project({ 'art/a.obj': CLEAN_OBJ, 'art/locked/b.obj': CLEAN_OBJ });
  chmodSync(folder, 0o777);
  chmodSync(join(folder, 'art/locked'), 0);
  // Root reads every folder, so the search is run as nobody, once its code is loaded.
  const script = `const { findFiles } = await import(${JSON.stringify(resolve('src/node/check/find-files.ts'))});
    process.chdir(${JSON.stringify(folder)});
    if (process.getuid() === 0) process.seteuid(65534);
    console.log(JSON.stringify(await findFiles(['art/**/*.obj'], { out: 'out' })));`;
  const stdout = execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
    encoding: 'utf8',
  });
  chmodSync(join(folder, 'art/locked'), 0o700);
  expect(JSON.parse(stdout)).toMatchObject([
    { file: 'art/a.obj' },
    { file: 'art/locked', omission: { kind: 'unreadable' } },
  ]);
});

test('a .vrm is read as a GLB', () => {
  expect(project({ 'a.vrm': posterGlb() }).check('.')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('poster and wall'),
  });
});

test('a model with nothing but lines is never ok', () => {
  expect(project({ 'a.obj': 'v 0 0 0\nv 1 0 0\nl 1 2\n' }).check('.')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing to check'),
  });
});
