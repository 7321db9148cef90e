import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { LABELLED_OBJ, posterGlb, project, signScene } from '../check/scenes.js';
import { zfight } from '../support/cli.js';
import { box, inverted, modelOf, posterOnWall, RED, upright } from '../support/models.js';

const SMALL = ['--size', '160x90'];
const COARSE = ['--format', 'uint16', '--near', '0.0001', '--far', '100'];
const shells = [inverted(box([0, 0, 0], [4, 3, 5])), box([-0.2, -0.2, -0.2], [4.2, 3.2, 5.2])];
const MODELS = {
  'poster.glb': posterGlb(),
  'lifted.glb': posterGlb({ lift: 0.01 }),
  'speck.glb': modelOf(posterOnWall({ positions: upright(1, 1, 0, 2, 0.004) })).glb(),
  'room.glb': modelOf([
    { name: 'room', positions: shells.flat() },
    { name: 'poster', positions: upright(1, 1, 0, 1, 1), color: RED },
  ]).glb(),
  'label.obj': LABELLED_OBJ,
  // The camera looks away from the overlap.
  'aside.json': signScene({ gap: 0, camera: { position: [3, 0, 3], target: [3, 0, 0], fov: 20 } }),
  'held.json': signScene({
    gap: 0,
    camera: { position: [3, 0, 3], target: [3, 0, 0], fov: 20 },
    expect: { maxSpots: 0 },
  }),
  'tie.json': signScene({ near: 0.01, expect: { maxSpots: 0 } }),
};

test.each([
  ['a plain spot fails', 'room.glb', [], 1],
  ['a slight one passes', 'speck.glb', [], 0],
  ['one underneath passes', 'label.obj', [], 0],
  ['a budget on pixels gives the verdict of the views', 'label.obj', ['--max-visible', '0'], 1],
  ['and of them alone', 'room.glb', ['--max-visible', '0'], 0],
  ['unless --max-spots adds the scan', 'room.glb', ['--max-visible', '0', '--max-spots', '0'], 1],
  ['a budget on clipping leaves the scan on', 'room.glb', ['--max-clipped', '0'], 1],
  ['and holds', 'lifted.glb', ['--min-covered', '90%'], 1],
  ['--max-spots allows so many', 'poster.glb', ['--max-spots', '1'], 0],
  ['a gap passes', 'lifted.glb', [], 0],
  ['but not in a buffer that is too coarse for it', 'lifted.glb', COARSE, 1],
  ['nor through a camera with such a buffer', 'lifted.glb', [...COARSE, '--position', '2,1,5', '--target', '2,1,0'], 1],
  ['a lens leaves the scan on', 'room.glb', ['--engine', 'three'], 1],
  ["and does not count an overlap's pixels", 'label.obj', ['--engine', 'three'], 0],
  ['nor does one view', 'label.obj', ['--camera', 'from-bottom'], 0],
  ['nor those within --gap', 'lifted.glb', [...COARSE, '--gap', '2cm', '--max-spots', '1'], 0],
  ['--from-below', 'label.obj', ['--from-below'], 1],
  ['--up', 'label.obj', ['--up', 'z'], 1],
  ['--gap', 'lifted.glb', ['--gap', '2cm'], 1],
  ['--ignore', 'poster.glb', ['--ignore', 'post*'], 0],
  ['--unit makes a room too shallow to stand in', 'room.glb', ['--unit', 'cm'], 0],
  ['a scene is held to its views', 'aside.json', [], 0],
  ['and by --max-spots to the scan', 'aside.json', ['--max-spots', '0'], 1],
  ['or by expect.maxSpots', 'held.json', [], 1],
  ['which leaves the default budget on', 'tie.json', [], 1],
])('%s: %s %j', (_, file, flags, status) => {
  const { stdout, stderr, ...run } = project({ [file]: MODELS[file] }).check(file, ...SMALL, ...flags);
  expect(run.status, stdout + stderr).toBe(status);
});

test("--json has the scan's spots, and the 14 views though they decide nothing", () => {
  const { folder, json } = project({ 'a.glb': posterGlb() });
  const [{ spots, views, status }] = json('a.glb', ...SMALL).files;
  expect(spots).toMatchObject(JSON.parse(zfight(['scan', 'a.glb', '--json'], { cwd: folder }).stdout).spots);
  expect([status, views.length, views.flatMap(({ failures }) => failures)]).toEqual(['failed', 14, []]);
  expect(views[0].pixels.visible).toBeGreaterThan(0);
});

test('a failure on a large model says how it was read, unless --unit is given', () => {
  const { check } = project({ 'a.glb': posterGlb({ scale: 130 }), 'b.glb': posterGlb({ scale: 120 }) });
  expect(check('a.glb').stdout).toMatch(/520 units across, and was read as metres.*--unit/);
  for (const args of [['b.glb'], ['a.glb', '--unit', 'cm']])
    expect(check(...args)).toMatchObject({ status: 1, stdout: expect.not.stringContaining('metres') });
});

test('--ignore warns only of a pattern that matches in no file', () => {
  const { stderr } = project({ 'a.glb': posterGlb({ second: 1 }), 'b.glb': posterGlb() }).check(
    '.',
    '--ignore',
    'notice',
    '--ignore',
    'nobody',
  );
  expect(stderr).toBe('warning: --ignore "nobody" matches no object.\n');
});

describe('reports', () => {
  const FILES = {
    'a.glb': posterGlb(),
    'b.glb': posterGlb({ width: 2, second: 1 }),
    'c.glb': posterGlb({ lift: 0.1 }),
  };

  test('each shows a failing spot with its place, size, picture and command', () => {
    const { folder, write, check, json } = project(FILES);
    const { stdout } = check('a.glb', '--junit', 'r.xml', '--markdown', 'r.md', '--html', 'r.html', '--github');
    const [{ picture, command }] = json('a.glb').files[0].spots;
    const files = ['r.xml', 'r.md', 'r.html'].map((name) => readFileSync(join(folder, name), 'utf8'));
    for (const text of [...files, ...stdout.split('::error')])
      for (const part of ['0.5 m²', 'at 1.5, 1.25, 0', picture, command]) expect(text).toContain(part);
    expect(files[2]).toContain(readFileSync(join(folder, picture), 'base64'));

    const { data, width, height } = PNG.sync.read(readFileSync(join(folder, picture)));
    const marked = data.filter(
      (_, at) => at % 4 === 0 && data[at] === 255 && data[at + 1] === 0 && data[at + 2] === 200,
    );
    expect(marked.length).toBeGreaterThan((width * height) / 100);
    write('a.glb', FILES['c.glb']);
    expect([check('a.glb').status, existsSync(join(folder, picture))]).toEqual([0, false]);
  });

  test('the HTML index has the worst first, with counts', () => {
    const { folder, check } = project(FILES);
    check('.', '--html', 'r.html');
    const rows = readFileSync(join(folder, 'r.html'), 'utf8').match(/<tr>.*?<\/tr>/g);
    expect(
      rows.map((row) =>
        row
          .replace(/<.*?>|●/g, ' ')
          .trim()
          .split(/ {2,}/),
      ),
    ).toEqual([
      ['b.glb', '2', '1.5 m²'],
      ['a.glb', '1', '0.5 m²'],
    ]);
  });

  test('--quiet prints only the failures and the total', () => {
    const { stdout, stderr } = project(FILES).check('.', '--quiet');
    expect(stdout.match(/^\S.*/gm)).toEqual([
      'FAIL  a.glb: 1 plain spot',
      'FAIL  b.glb: 2 plain spots',
      '3 files: 2 failed, 1 passed.',
    ]);
    expect(stderr).toBe('');
  });
});
