import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { zfight } from '../support/cli.js';
import { modelOf } from '../support/models.js';
import { layer, PILES, pileFiles, RELEASED_PILES } from './piles.js';
import { CLEAN_OBJ, LABELLED_OBJ, posterGlb, project, RELEASED, signScene } from './scenes.js';

const IMPORTS = `import { expect, test } from 'vitest';
import { createScene, loadScene } from 'zfight';
import 'zfight/vitest';
`;

const PEERS = process.env.ZFIGHT_PEERS ?? resolve('node_modules');

/** A user's project with the built package and its peers. The package is a copy, as a link would find our own peers. */
function userProject(files) {
  const made = project({ 'package.json': { type: 'module' }, ...files });
  const modules = join(made.folder, 'node_modules');
  const link = (from, name) => {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(resolve(from, name), join(modules, name), 'junction');
  };
  for (const file of ['dist', 'package.json']) cpSync(file, join(modules, 'zfight', file), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies))
    link('node_modules', name);
  for (const name of ['vitest', 'three', '@types/three']) link(PEERS, name);
  const node = (args, env = {}) =>
    spawnSync(process.execPath, args, { cwd: made.folder, encoding: 'utf8', env: { PATH: process.env.PATH, ...env } });
  const report = join(made.folder, 'report.json');
  /** Each test's failure message by its title, or "passed". */
  const vitest = (flags = [], env = {}) => {
    const { stderr } = node(
      [join(PEERS, 'vitest/vitest.mjs'), 'run', '--reporter=json', `--outputFile=${report}`, ...flags],
      env,
    );
    const [{ assertionResults, message }] = JSON.parse(readFileSync(report, 'utf8')).testResults;
    rmSync(report);
    expect(message, stderr).toBe('');
    return Object.fromEntries(
      assertionResults.map(({ title, status, failureMessages }) => [title, failureMessages[0] ?? status]),
    );
  };
  return { ...made, node, vitest };
}

test('toHaveNoZFighting fails with the right pair, and with a command that gives its counts', () => {
  const scene = (change) => `createScene(${JSON.stringify(signScene(change))})`;
  const assertions = {
    clean: `expect(${scene()}).toHaveNoZFighting({ frames: 2 })`,
    model: `expect(await loadScene('clean.obj')).toHaveNoZFighting({ views: 3 })`,
    budget: `expect(${scene({ gap: 0 })}).toHaveNoZFighting({ maxVisible: '10%' })`,
    ignored: `expect(${scene({ gap: 0 })}).toHaveNoZFighting({ ignore: [['sign', 'wall']] })`,
    not: `expect(${scene({ gap: 0 })}).not.toHaveNoZFighting()`,
    decal: `expect(${scene({ gap: 0, expect: { minFighting: 1 } })}).toHaveNoZFighting()`,
    near: `expect(${scene({ near: 0.01 })}).toHaveNoZFighting()`,
    label: `expect(await loadScene('art/label.obj', { size: [160, 90] })).toHaveNoZFighting({ maxVisible: 0 })`,
    underneath: `expect(await loadScene('art/label.obj')).toHaveNoZFighting()`,
    spot: `expect(await loadScene('art/label.obj')).toHaveNoZFighting({ fromBelow: true })`,
    hidden: `expect(await loadScene('art/label.obj')).toHaveNoZFighting({ fromBelow: true, ignore: ['lab*'] })`,
    spots: `expect(await loadScene('art/label.obj')).toHaveNoZFighting({ fromBelow: true, maxSpots: 1, unit: 'dm' })`,
    lens: `expect(await loadScene('lifted.glb', { near: 0.0001, format: 'uint16' })).toHaveNoZFighting()`,
    notClean: `expect(${scene()}).not.toHaveNoZFighting()`,
    misspelt: `expect(${scene()}).toHaveNoZFighting({ maxVisibel: 0 })`,
    option: `expect(${scene()}).toMatchDepthSnapshot({ frame: 4 })`,
    promise: `expect(loadScene('clean.obj')).not.toHaveNoZFighting()`,
    empty: `expect(${scene({ near: 500 })}).toHaveNoZFighting()`,
  };
  const tests = Object.entries(assertions).map(([title, code]) => `test('${title}', async () => ${code}, 60_000);`);
  const { folder, vitest } = userProject({
    'a.test.js': IMPORTS + tests.join('\n'),
    'clean.obj': CLEAN_OBJ,
    'lifted.glb': posterGlb({ lift: 0.01 }),
    'art/label.obj': LABELLED_OBJ,
  });
  const outcomes = vitest();
  expect(outcomes).toEqual({
    ...Object.fromEntries(
      ['clean', 'model', 'budget', 'ignored', 'not', 'underneath', 'hidden', 'spots'].map((title) => [title, 'passed']),
    ),
    decal: expect.stringMatching(/view default\n.*\n.*wall and sign.*coplanar/),
    near: expect.stringMatching(/view default\n.*\n.*sign and wall.*tie/),
    label: expect.stringMatching(/view from-bottom.*\n.*\n.*slab and label.*coplanar/),
    spot: expect.stringMatching(/1\. label and slab: 0.72 m².*\n.*picture: .*\n.*reproduce: /),
    lens: expect.stringContaining('between faces that are apart'),
    notClean: expect.stringContaining('expected z-fighting'),
    misspelt: expect.stringContaining('unknown option "maxVisibel". Did you mean "maxVisible"?'),
    option: expect.stringContaining('unknown option "frame". Did you mean "frames"?'),
    promise: expect.stringContaining('found a promise. Await it'),
    empty: expect.stringContaining('nothing is in view'),
  });
  for (const message of [outcomes.decal, outcomes.near, outcomes.label]) {
    expect(existsSync(join(folder, /picture: +(.*)/.exec(message)[1]))).toBe(true);
    const words = /reproduce: zfight (.*)/.exec(message)[1].split(' ');
    const { pixels } = JSON.parse(zfight([...words, '--json'], { cwd: folder }).stdout);
    expect(message).toContain(`visible: ${pixels.visible.toLocaleString('en')} pixels`);
  }
});

test("toMatchDepthSnapshot follows vitest's update flag and CI mode", () => {
  const sign = 'si"gn `$x` \\';
  const { folder, write, vitest } = userProject({
    'a.test.js': `${IMPORTS}test('level', async () => expect(await loadScene('a.json')).toMatchDepthSnapshot());`,
    'a.json': signScene({ gap: 0, sign }),
  });
  const path = join(folder, '__snapshots__/a.test.js.snap');
  expect(vitest([], { CI: 'true' }).level).toContain('there is no depth snapshot');
  expect(existsSync(path)).toBe(false);
  expect(vitest().level).toBe('passed');
  const first = readFileSync(path, 'utf8');

  write('a.json', signScene({ posterGap: 0, sign }));
  const { level } = vitest();
  expect(level).toMatch(/new pair.*\n.*wall and poster.*coplanar.*\n.*picture.*\n.*reproduce/);
  expect(level).toContain(`fell in view default: ${sign} and wall`);
  expect(readFileSync(path, 'utf8')).toBe(first);

  expect(vitest(['-u']).level).toBe('passed');
  expect(readFileSync(path, 'utf8')).toContain('"pair": ["poster", "wall"]');
  expect(vitest([], { CI: 'true' }).level).toBe('passed');
});

test('a changed snapshot fails every retry, and leaves the stored ones as they were', () => {
  const { folder, write, vitest } = userProject({
    'a.test.js': `${IMPORTS}test('level', { retry: 2 }, async () => expect(await loadScene('a.json')).toMatchDepthSnapshot());`,
    'a.json': signScene(),
  });
  const stored = () => readFileSync(join(folder, '__snapshots__/a.test.js.snap'), 'utf8');
  expect(vitest().level).toBe('passed');
  const first = stored();
  write('a.json', signScene({ gap: 0 }));
  expect(vitest().level).toContain('the depth snapshot differs');
  expect(stored()).toBe(first);
});

test('concurrent tests keep their own snapshots, under the names that vitest gives, and their own pictures', () => {
  const { folder, vitest } = userProject({
    'a.test.js': `${IMPORTS}import { describe } from 'vitest';
      describe.concurrent('level', () => {
        for (const name of ['clean', 'fighting']) {
          test(name, async ({ expect }) => {
            await expect(loadScene(name + '.json')).resolves.toMatchDepthSnapshot();
            expect(name).toMatchSnapshot();
            if (name === 'clean') return;
            const scene = await loadScene('fighting.json');
            expect.soft(scene).toHaveNoZFighting();
            expect.soft(scene).toHaveNoZFighting();
          });
        }
      });`,
    'clean.json': signScene(),
    'fighting.json': signScene({ gap: 0 }),
  });
  expect(vitest()).toEqual({ clean: 'passed', fighting: expect.stringContaining('expected no z-fighting') });
  const stored = {};
  new Function('exports', readFileSync(join(folder, '__snapshots__/a.test.js.snap'), 'utf8'))(stored);
  expect(stored).toEqual({
    'level > clean 1': expect.not.stringContaining('"sign"'),
    'level > clean 2': '"clean"',
    'level > fighting 1': expect.stringContaining('"sign"'),
    'level > fighting 2': '"fighting"',
  });
  expect(readdirSync(join(folder, 'out'), { recursive: true }).filter((file) => file.endsWith('.png'))).toHaveLength(2);
});

test("a model's snapshot holds its plain areas, within the tolerance", () => {
  const { write, vitest } = userProject({
    'a.test.js': `${IMPORTS}test('house', async () => expect(await loadScene('a.glb')).toMatchDepthSnapshot());`,
    'a.glb': posterGlb(),
  });
  expect(vitest().house).toBe('passed');
  write('a.glb', posterGlb({ width: 1.05 }));
  expect(vitest([], { CI: 'true' }).house).toBe('passed');
  write('a.glb', posterGlb({ width: 1.2 }));
  expect(vitest().house).toContain('rise: poster and wall: plain area 0.5 m² -> 0.6 m²');
});

test('snapshots of version 1 are held to their pixel counts, and -u upgrades them', () => {
  const { folder, write, vitest } = userProject({});
  cpSync(RELEASED, folder, { recursive: true });
  const stored = () => readFileSync(join(folder, '__snapshots__/depth.spec.js.snap'), 'utf8');
  const before = stored();
  expect(vitest()).toEqual({
    scene: 'passed',
    model: 'passed',
    glowing: expect.stringMatching(/rise: visible 0 -> [\s\S]*corrected it since[^\n]*vitest -u/),
  });
  write('poster.obj', readFileSync(join(folder, 'poster.obj'), 'utf8').replace('v 2 1 0', 'v 2.1 1 0'));
  expect(vitest().model).toMatch(/view from-.*\n.*rise: fighting/);
  expect(stored()).toBe(before);
  expect(Object.values(vitest(['-u']))).toEqual(['passed', 'passed', 'passed']);
  expect(stored().match(/"version": 2/g)).toHaveLength(3);
});

test('snapshots of piles that an earlier release paired otherwise still match, until a pile gains a layer', () => {
  const { folder, write, vitest } = userProject(pileFiles());
  cpSync(RELEASED_PILES, folder, { recursive: true });
  expect(Object.values(vitest([], { CI: 'true' }))).toEqual(Object.keys(PILES).map(() => 'passed'));
  write('sunset.glb', modelOf([...PILES.sunset, layer(3, 1, 4, 1, 1)]).glb());
  expect(vitest().sunset).toContain('new pair: layer0 and layer3');
});

test("a user's tsc accepts the matchers and the three.js adapter, and refuses a wrong option", () => {
  const { node } = userProject({
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types: [] },
    },
    'a.test.ts': `${IMPORTS}test('typed', async () => {
      expect(createScene({})).toHaveNoZFighting({ maxVisible: '1%', maxFlicker: 0, ignore: [['a', 'b']] });
      await expect(loadScene('a.glb')).resolves.toMatchDepthSnapshot({ views: 6, frames: 4 });
      expect(createScene({})).toHaveNoZFighting({ maxVisibel: 0 });
    });`,
    'three.ts': `import { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
      import { WebGPURenderer } from 'three/webgpu';
      import { fromThree, saveThree } from 'zfight/three';
      fromThree(new Scene(), new PerspectiveCamera(), { renderer: new WebGLRenderer() });
      saveThree(new Scene(), new PerspectiveCamera(), { renderer: new WebGPURenderer(), name: 'level' });`,
  });
  const errors = node([resolve('node_modules/typescript/bin/tsc')])
    .stdout.trim()
    .split('\n');
  expect(errors).toEqual([expect.stringMatching(/^a.test.ts\(7,.*maxVisibel/)]);
});
