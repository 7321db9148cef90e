import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { zfight } from '../support/cli.js';
import { CLEAN_OBJ, LABELLED_OBJ, posterGlb, project, RELEASED, signScene } from './scenes.js';

const IMPORTS = `import { expect, test } from 'vitest';
import { createScene, loadScene } from 'zfight';
import 'zfight/vitest';
`;

/** A user's project that has the built package and vitest installed. */
function userProject(files) {
  const made = project({ 'package.json': { type: 'module' }, ...files });
  mkdirSync(join(made.folder, 'node_modules'));
  symlinkSync(resolve('.'), join(made.folder, 'node_modules/zfight'), 'junction');
  symlinkSync(resolve('node_modules/vitest'), join(made.folder, 'node_modules/vitest'), 'junction');
  const node = (args, env = {}) =>
    spawnSync(process.execPath, args, { cwd: made.folder, encoding: 'utf8', env: { PATH: process.env.PATH, ...env } });
  /** Each test's failure message by its title, or "passed". */
  const vitest = (flags = [], env = {}) => {
    const { stdout, stderr } = node(
      [resolve('node_modules/vitest/vitest.mjs'), 'run', '--reporter=json', ...flags],
      env,
    );
    const [{ assertionResults, message }] = JSON.parse(stdout).testResults;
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
    misspelt: expect.stringContaining('maxVisibel: unknown key. Did you mean "maxVisible"?'),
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

test("a user's tsc accepts the matchers, and refuses a wrong option", () => {
  const { node } = userProject({
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types: [] },
    },
    'a.test.ts': `${IMPORTS}test('typed', async () => {
      expect(createScene({})).toHaveNoZFighting({ maxVisible: '1%', maxFlicker: 0, ignore: [['a', 'b']] });
      await expect(loadScene('a.glb')).resolves.toMatchDepthSnapshot({ views: 6, frames: 4 });
      expect(createScene({})).toHaveNoZFighting({ maxVisibel: 0 });
    });`,
  });
  const errors = node([resolve('node_modules/typescript/bin/tsc')])
    .stdout.trim()
    .split('\n');
  expect(errors).toEqual([expect.stringMatching(/^a.test.ts\(7,.*maxVisibel/)]);
});
