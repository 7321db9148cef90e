import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { CLEAN_OBJ, LABELLED_OBJ, project, signScene } from '../check/scenes.js';
import { CLI, zfight } from '../support/cli.js';

const filesOf = ({ files }) => files.map(({ file }) => file);
const failing = ({ files }) => files.flatMap(({ views }) => views.filter(({ failures }) => failures.length > 0));
const FIGHTING = signScene({ gap: 0 });
const onWindows = process.platform === 'win32';

describe('verdicts', () => {
  test('a clean scene and a clean model pass, and write nothing', () => {
    const { folder, check } = project({ 'a.json': signScene(), 'b.obj': CLEAN_OBJ });
    const stdout = 'ok    a.json: 1 view\nok    b.obj: no plain spot\n\n2 files: 2 passed.\n';
    expect(check('.')).toMatchObject({ status: 0, stdout, stderr: '' });
    expect(readdirSync(folder)).toEqual(['a.json', 'b.obj']);
  });

  test.each([
    ['moving the sign onto the wall', { gap: 0 }, 'coplanar'],
    ['shrinking the near plane', { near: 0.01 }, 'tie'],
  ])('%s fails, with the pair, the cause, the view and a marked picture', (_, change, cause) => {
    const { folder, write, check, json } = project({ 'a.json': signScene(change) });
    const { status, stdout } = check('a.json');
    expect(status).toBe(1);
    expect(stdout).toMatch(
      new RegExp(`view default\n.*over the budget of 0\n.*(sign and wall|wall and sign).*${cause}`),
    );
    expect(stdout).not.toContain('poster');

    const picture = join(folder, /picture: +(out\/.*)/.exec(stdout)[1]);
    const [x, y] = failing(json('a.json'))[0].failures[0].pairs[0].at;
    const { data, width } = PNG.sync.read(readFileSync(picture));
    const colorAt = (column) => [...data.subarray(4 * (width * y + column)).subarray(0, 3)];
    // The hatching repeats every eight pixels.
    expect([-4, -3, -2, -1, 0, 1, 2, 3].map((step) => colorAt(x + step))).toContainEqual([255, 0, 200]);
    expect(stdout).toMatch(/^ +1\. (sign and wall|wall and sign)/m);

    write('a.json', signScene());
    expect(check('a.json').status).toBe(0);
    expect(existsSync(picture)).toBe(false);
  });

  test.each([
    [{ gap: 0, expect: { minCoplanar: 100 } }, [], 0],
    [{ expect: { minFighting: 1 } }, [], 1],
    [{ gap: 0, ignore: [['wall', 'si*']] }, [], 0],
    [{ gap: 0 }, ['--max-visible', '10%'], 0],
    [{ gap: 0 }, ['--max-visible', '1%'], 1],
    [{ gap: 0, expect: { maxAtRisk: 0 } }, ['--max-at-risk', '1000'], 0],
    [{ gap: 0 }, ['--max-clipped', '0'], 1],
    [{ near: 0.01, expect: { maxFlicker: 0 } }, [], 1],
    [{}, ['--max-flicker', '0'], 0],
    [{ cameras: { afar: { position: [9, 5, 100], fov: 6 } } }, [], 1],
    [{ path: { frames: 3, keys: [{}, { near: 0.01 }] } }, [], 1],
  ])('%j with %j exits %i', (change, flags, status) => {
    expect(project({ 'a.json': signScene(change) }).check('a.json', ...flags).status).toBe(status);
  });

  test('a fight on the underside of a model shows from below alone', () => {
    const { json } = project({ 'a.obj': LABELLED_OBJ });
    const names = failing(json('a.obj', '--size', '160x90', '--max-visible', '0')).map(({ name }) => name);
    expect(names).toContain('from-bottom');
    expect(names.filter((name) => !name.startsWith('from-bottom'))).toEqual([]);
    expect(json('a.obj', '--views', '3').files[0].views).toHaveLength(3);
  });

  test.each([
    [['--max-visible', 'few'], /--max-visible: expected a whole number of pixels, or a percentage/],
    [['--format', 'uint99'], /--format: "uint99" is not known/],
    [['--shard', '9/8'], /from 1\/8 to 8\/8/],
    [['--frames', '1'], /from 2 to 1000/],
    [['--junit', 'a.json'], /a.json: is an input/],
    [['--junit', 'r', '--html', 'r'], /r: is named twice/],
    [['--exclude', '*.json'], /leaves no file/],
  ])('%j is refused before any work', (flags, message) => {
    const stderr = expect.stringMatching(message);
    expect(project({ 'a.json': FIGHTING }).check('a.json', ...flags)).toMatchObject({ status: 2, stdout: '', stderr });
  });

  test('a picture that cannot be written does not hide the failure', () => {
    const { status, stdout, stderr } = project({ 'a.json': FIGHTING, out: 'a file' }).check('a.json');
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringContaining('coplanar'),
      expect.stringContaining('cannot be written'),
    ]);
  });
});

describe.skipIf(onWindows)('the printed command gives the same counts', () => {
  const cameras = { "Anna's $view": { position: [-3, 1, 9] }, '-x': { position: [4, 0, 7], height: 9 } };
  const files = {
    "my scenes/it's.json": signScene({ gap: 0, cameras, path: { frames: 3, keys: [{}, { position: [3, 3, 6] }] } }),
    '-a.obj': LABELLED_OBJ,
    'plugin.mjs': 'export default { name: "mine", defaults: {}, passes: ({ near, far }) => [{ near, far }] };',
  };
  test.each([
    ['my scenes', '--near', '0.02', '--frames', '3', '--strategy', 'logarithmic:c=0.001', '--camera', "anna's $view"],
    [
      'my scenes',
      '--engine',
      'babylon',
      '--clip-range',
      '-1..1',
      '--fov',
      '40',
      '--far',
      '90',
      '--max-flicker',
      '0',
      '--max-visible',
      '0',
    ],
    ['my scenes', '--position', '-2,1,8', '--plugin', 'plugin.mjs', '--strategy', 'mine'],
    ['./-a.obj', '--size', '120x80', '--near', '0.001', '--format', 'uint16', '--up', 'z'],
    ['./-a.obj', '--size', '120x80', '--views', '5', '--frames', '2', '--engine', 'unity', '--max-visible', '0'],
  ])('%s %s %s %s %s', (...args) => {
    const { folder, json } = project(files);
    const views = failing(json(...args));
    expect(views.length).toBeGreaterThan(0);
    for (const { command, pixels, causes } of views) {
      const script = `zfight() { "$NODE" "$CLI" "$@"; }; ${command} --json`;
      const env = { NODE: process.execPath, CLI };
      const { stdout, stderr } = spawnSync('/bin/sh', ['-c', script], { cwd: folder, env, encoding: 'utf8' });
      expect(stderr).toBe('');
      const report = JSON.parse(stdout);
      expect([report.pixels, report.causes]).toEqual([pixels, causes]);
    }
  });
});

describe('finding files', () => {
  const TREE = {
    'package.json': { name: 'game', version: '1.0.0' },
    'tsconfig.json': '// settings\n{ "compilerOptions": {}, }',
    'old-baseline.json': { version: 1, scenes: {} },
    'node_modules/x/a.json': FIGHTING,
    'out/a.json': FIGHTING,
    '.cache/a.json': FIGHTING,
    'notes.txt': 'text',
    'z.json': signScene(),
    'art [old]/a.JSON': signScene(),
    'art/node_modules/a.json': FIGHTING,
    'art/deep/b.json': signScene(),
  };
  const ALL = ['art [old]/a.JSON', 'art/deep/b.json', 'z.json'];

  test.each([
    [['.'], ALL],
    [['**/*'], ALL],
    [['z.json', 'art', '.', './art/../z.json'], ALL],
    [['**/*.json'], ALL.slice(1)],
    [['art [old]'], ALL.slice(0, 1)],
    [['.', '--exclude', 'art', '--exclude', '*.json'], ALL.slice(0, 1)],
    [
      ['out', 'node_modules/*/*.json'],
      ['node_modules/x/a.json', 'out/a.json'],
    ],
  ])('%j', (args, files) => {
    expect(filesOf(project(TREE).json(...args))).toEqual(files);
  });

  test.each([
    ['package.json', /package.json: .*unknown key/],
    ['missing.glb', /missing.glb: no such file/],
    ['*.glb', /\*.glb: matches no scene/],
    ['docs', /docs: holds no scene/],
    ['cut', /cut\/a.json: line 1/],
  ])('%s is an error, and the rest is still checked', (path, message) => {
    const { check } = project({
      ...TREE,
      'docs/a.json': { title: '' },
      'cut/a.json': '{ "camera": {',
      'z.json': FIGHTING,
    });
    const stdout = expect.stringMatching(/FAIL +z.json[\s\S]*2 files: 1 failed, 1 could not be checked/);
    expect(check(path, 'z.json')).toMatchObject({ status: 2, stdout, stderr: expect.stringMatching(message) });
  });

  test.skipIf(onWindows)('a link that loops is followed once, and one that is broken is an error', () => {
    const { folder, json } = project({ 'art/a.json': signScene() });
    symlinkSync('..', join(folder, 'art/loop'));
    symlinkSync('gone.glb', join(folder, 'art/b.glb'));
    expect(json('.').files).toMatchObject([{ file: 'art/a.json' }, { file: 'art/b.glb', status: 'error' }]);
  });

  test('shards hold every file once, and one with no file passes', () => {
    const { json, check } = project(TREE);
    const shards = ['1/2', '2/2'].map((shard) => filesOf(json('.', '--shard', shard)));
    expect(shards).toEqual([[ALL[0], ALL[2]], [ALL[1]]]);
    expect(json('.', '--shard', '4/4')).toMatchObject({ totals: { files: 0 }, files: [] });
    expect(check('.', '--shard', '4/4').status).toBe(0);
  });

  test('files of one name, and views that differ in case alone, get pictures of their own', () => {
    const scene = signScene({ gap: 0, cameras: { Top: {}, top: {}, '../..': {} } });
    const { folder, json } = project({ 'a/x.json': scene, 'b/x.json': scene, 'a/x.jsonc': scene });
    const pictures = failing(json('a', 'b')).map(({ picture }) => picture);
    expect(new Set(pictures.map((path) => path.toLowerCase())).size).toBe(12);
    for (const path of pictures)
      expect(existsSync(join(folder, path)) && path).toMatch(/^out\/check\/[\w-]+\/[\w-]+\.png$/);
  });
});

describe('workers', () => {
  test('give the bytes of a serial run, in its order', () => {
    const slow = signScene({ gap: 0, size: [1280, 720] });
    const { folder, check } = project({
      'a.json': slow,
      'b.json': '{',
      'c.obj': CLEAN_OBJ,
      'd.json': FIGHTING,
      'e.json': signScene(),
    });
    const [serial, parallel] = ['1', '3'].map((threads) => {
      rmSync(join(folder, 'zfight-baseline.json'), { force: true });
      const { status, stdout, stderr } = check('.', '--json', '--update', '--max-visible', '0', '--threads', threads);
      const written = ['zfight-baseline.json', ...failing(JSON.parse(stdout)).map(({ picture }) => picture)];
      return { status, stdout, stderr, files: written.map((path) => readFileSync(join(folder, path), 'base64')) };
    });
    expect(serial.files).toHaveLength(3);
    expect(parallel).toEqual(serial);
  });

  test('that die cost their own file and no other', () => {
    const plugin = `export default { name: 'mine', defaults: {}, passes: ({ near, far }) => (near === 2 ? process.exit(7) : [{ near, far }]) };`;
    const doomed = signScene({ near: 2 });
    const { json } = project({ 'p.mjs': plugin, 'a.json': doomed, 'b.json': doomed, 'c.json': signScene() });
    const { files } = json('.', '--plugin', 'p.mjs', '--strategy', 'mine', '--threads', '2');
    const error = expect.stringContaining('its worker thread stopped (exit code 7)');
    expect(files).toMatchObject([{ error }, { error }, { status: 'passed' }]);
  });
});

test('render --frames writes each frame, and adds flicker to the counts', () => {
  const { folder } = project({ 'a.json': signScene({ near: 0.01 }) });
  const render = (...flags) => JSON.parse(zfight(['render', 'a.json', '--json', ...flags], { cwd: folder }).stdout);
  const still = render('-o', 'still.png');
  const moving = render('--frames', '3');
  expect(still.pixels).not.toHaveProperty('flicker');
  expect(moving).toMatchObject(still);
  expect(moving.pixels.flicker).toBeGreaterThan(0);
  expect(readdirSync(join(folder, 'out'))).toEqual(['a-frame-1.png', 'a-frame-2.png', 'a-frame-3.png', 'a.png']);
  const [first, last, alone] = ['out/a-frame-1.png', 'out/a-frame-3.png', 'still.png'].map((path) =>
    readFileSync(join(folder, path), 'base64'),
  );
  expect(first).toBe(alone);
  expect(last).not.toBe(alone);
});
