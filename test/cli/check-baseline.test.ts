import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PLAIN_ENV, project, signScene } from '../check/scenes.js';
import { folderWith, zfight } from '../support/cli.js';

const NAME = 'zfight-baseline.json';
const FIGHTING = signScene({ gap: 0 });

function adopted(files = { 'art/a.json': FIGHTING }, ...flags) {
  const made = project(files);
  expect(made.check('.', '--update', ...flags).status).toBe(0);
  return { ...made, text: (name = NAME) => readFileSync(join(made.folder, name), 'utf8') };
}

test("--update records render's counts, and the same scene then passes", () => {
  const { folder, check, text } = adopted();
  const [{ fighting, atRisk, visible }] = JSON.parse(
    zfight(['render', 'art/a.json', '--json'], { cwd: folder }).stdout,
  ).pairs;
  const views = { default: [{ pair: ['sign', 'wall'], fighting, atRisk, visible }] };
  expect(JSON.parse(text())).toEqual({
    version: 2,
    scenes: { 'art/a.json': { options: { size: '160x90' }, digest: expect.any(String), views } },
  });
  expect(check('.')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`The baseline is ${NAME}.`),
    stderr: '',
  });
  expect(check('.', '--no-baseline').status).toBe(1);
});

test.each([
  ['a rise fails', { gap: 0, width: 3 }, 1, /rise: fighting \d+ -> \d+.*\n.*wall and sign/],
  [
    'a new pair fails, though the total falls',
    { width: 3, posterGap: 0 },
    1,
    /new pair: fighting 0 -> .*\n.*wall and poster/,
  ],
  ['a fall is reported', { gap: 0, width: 1 }, 0, /fell in view default: sign and wall: fighting \d+ -> [1-9]/],
  ['a pair that has gone is reported', {}, 0, /sign and wall: fighting \d+ -> 0/],
  ['a stated budget still holds', { gap: 0, expect: { maxVisible: 5 } }, 1, /over the budget of 5/],
  ['a new view has new pairs', { gap: 0, cameras: { side: {} } }, 1, /view side\n.*new pair/],
])('%s', (_, change, status, message) => {
  const { write, check, text } = adopted();
  const before = text();
  write('art/a.json', signScene(change));
  expect(check('.')).toMatchObject({ status, stdout: expect.stringMatching(message) });
  expect(text()).toBe(before);
});

test('a pair is the same whichever of the two is in front', () => {
  const { write, check } = adopted();
  write('art/a.json', { ...FIGHTING, objects: FIGHTING.objects.toReversed() });
  expect(check('.')).toMatchObject({ status: 0, stdout: expect.not.stringContaining('fell') });
});

test('a file that the baseline does not list fails only if its fights are visible', () => {
  const { write, json } = adopted();
  write('art/b.json', FIGHTING);
  write('art/c.json', { ...FIGHTING, objects: FIGHTING.objects.map((object) => ({ ...object, color: '#888' })) });
  const { files } = json('.');
  expect(files.map(({ status }) => status)).toEqual(['passed', 'failed', 'passed']);
  expect(files[2].views[0].pixels.fighting).toBeGreaterThan(0);
});

test('an update keeps the entries of other files, of files it cannot read, and of views it does not draw', () => {
  const cameras = { side: { position: [5, 0, 9] } };
  const { write, check, text } = adopted({
    'a.json': signScene({ gap: 0, cameras }),
    'b.json': FIGHTING,
    'c.json': FIGHTING,
  });
  const { scenes } = JSON.parse(text());
  write('a.json', signScene({ cameras }));
  write('b.json', '{');
  write('c.json', signScene());
  expect(check('a.json', 'b.json', '--update', '--camera', 'SIDE').status).toBe(2);
  expect(JSON.parse(text()).scenes).toEqual({
    ...scenes,
    'a.json': { options: { size: '160x90' }, views: { default: scenes['a.json'].views.default } },
  });
});

test('flicker is compared over the same number of frames', () => {
  const { write, check, text } = adopted({ 'a.json': signScene({ near: 0.01 }) }, '--frames', '4');
  expect(check('.', '--frames', '4')).toMatchObject({ status: 0, stderr: '' });
  write(NAME, text().replace(/"flicker": \d+/, '"flicker": 0'));
  expect(check('.', '--frames', '4')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('rise: flicker 0 -> '),
  });
  expect(check('.')).toMatchObject({ status: 2, stderr: expect.stringContaining('made with --frames 4') });
});

test('keys do not depend on the working directory, the spelling of a path or its Unicode form', () => {
  const name = 'cafe\u0301.json';
  const { folder, text } = adopted({ [`art/${name}`]: FIGHTING }, '--baseline', 'ci/depth.json');
  const before = text('ci/depth.json');
  expect(Object.keys(JSON.parse(before).scenes)).toEqual(['../art/caf\u00e9.json']);
  const elsewhere = folderWith();
  symlinkSync(folder, join(elsewhere, 'link'), 'junction');
  for (const [cwd, path, baseline] of [
    [join(folder, 'art'), name, '../ci/depth.json'],
    [elsewhere, join(folder, 'art'), 'link/ci/depth.json'],
  ]) {
    for (const flags of [[], ['--update']]) {
      expect(zfight(['check', path, '--baseline', baseline, ...flags], { cwd, env: PLAIN_ENV }).status).toBe(0);
    }
  }
  expect(text('ci/depth.json')).toBe(before);
});

test.each([[[]], [['--update']]])('a damaged baseline is an error, and is left alone: %j', (flags) => {
  const { write, check, text } = adopted();
  const damaged = text().slice(0, -20);
  write(NAME, damaged);
  const stderr = expect.stringMatching(/zfight-baseline.json: line \d+.*left as it is/);
  expect(check('art', ...flags)).toMatchObject({ status: 2, stderr });
  expect(text()).toBe(damaged);
});

test('a baseline is read as Windows and macOS save it, but no code page is guessed', () => {
  const { folder, check, text } = adopted({ 'é.json': signScene({ gap: 0, sign: 'épi', cameras: { côté: {} } }) });
  const original = text();
  const run = (bytes) => {
    writeFileSync(join(folder, NAME), bytes);
    return check('é.json');
  };
  expect(run(original.normalize('NFD'))).toMatchObject({ status: 0, stderr: '' });
  expect(run(Buffer.from(`\ufeff${original.replaceAll('\n', '\r\n')}`, 'utf16le')).status).toBe(0);
  expect(run(Buffer.from(original, 'latin1'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not UTF-8'),
  });
});

test('a named baseline must exist, and a scene is never taken for one', () => {
  const { check } = project({ 'a.json': FIGHTING });
  expect(check('a.json', '--baseline', 'b.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such baseline'),
  });
  expect(check('a.json', '--baseline', 'a.json', '--update')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('unknown key'),
  });
});
