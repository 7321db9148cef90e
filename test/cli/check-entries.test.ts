import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PLAIN_ENV, posterGlb, project, RELEASED, signScene } from '../check/scenes.js';
import { CLI } from '../support/cli.js';

const NAME = 'zfight-baseline.json';
const entriesIn = (folder) => JSON.parse(readFileSync(join(folder, NAME), 'utf8')).scenes;

function adopted(files = { 'a.glb': posterGlb() }, ...flags) {
  const made = project(files);
  const update = made.check('.', '--update', ...flags);
  expect(update.status).toBe(0);
  return { ...made, update };
}

test("a model's entry holds its plain area by pair, and --update says what it accepted", () => {
  const { folder, update, write, check } = adopted();
  expect(entriesIn(folder)['a.glb']).toMatchObject({ options: {}, spots: [{ pair: ['poster', 'wall'], area: 0.5 }] });
  expect(update.stdout).toContain('accepted: poster and wall: plain area 0 -> 0.5 m²');
  write('a.glb', posterGlb({ second: 2 }));
  expect(check('.', '--update').stdout.match(/accepted: .*/g)).toEqual([
    'accepted: notice and wall: plain area 0 -> 1 m²',
  ]);
});

test.each([
  [{ scale: 1.01 }, [], 0, /ok +a.glb/],
  [{ width: 1.09 }, [], 0, /ok +a.glb/],
  [{ width: 1.11 }, [], 1, /rise: poster and wall: plain area 0.5 m² -> 0.555 m²\n +1\. poster/],
  [{ width: 1.11 }, ['--tolerance', '20%'], 0, /ok +a.glb/],
  [{ width: 1.11 }, ['--tolerance', '0.2'], 0, /ok +a.glb/],
  [{ width: 1.01 }, ['--tolerance', '0'], 1, /rise/],
  [{ second: 0.5 }, [], 1, /1 of 2 plain spots failed\n +new pair: notice and wall.*\n +2\. notice/],
  [{}, ['--max-spots', '0'], 1, /1\. poster/],
  [{ lift: 0.1 }, [], 0, /fell: poster and wall: plain area 0.5 m² -> 0/],
  [{ lift: 0.1 }, ['--fail-stale'], 1, /its entry is stale/],
  [{ width: 0.95 }, ['--fail-stale'], 0, /ok +a.glb/],
])('a model that changes by %j, with %j, exits %i', (change, flags, status, message) => {
  const { write, check } = adopted();
  write('a.glb', posterGlb(change));
  expect(check('.', ...flags)).toMatchObject({ status, stdout: expect.stringMatching(message) });
});

test("a scene's counts are exact unless --tolerance is given", () => {
  const { write, check } = adopted({ 'a.json': signScene({ gap: 0 }) });
  write('a.json', signScene({ gap: 0, width: 2.15 }));
  expect([check('.').status, check('.', '--tolerance', '15%').status]).toEqual([1, 0]);
});

test('the fights of a lens are accepted beside the spots', () => {
  const flags = ['--format', 'uint16', '--near', '0.0001', '--far', '100', '--size', '160x90'];
  const { write, check } = adopted({ 'a.glb': posterGlb({ lift: 0.01 }) }, ...flags);
  expect(check('.', ...flags).status).toBe(0);
  write('a.glb', posterGlb({ lift: 0.01, width: 2 }));
  expect(check('.', ...flags)).toMatchObject({ status: 1, stdout: expect.stringContaining('rise: fighting') });
});

describe('a run with other options', () => {
  const FILES = { 'a.glb': posterGlb(), 'a.json': signScene({ gap: 0 }) };

  test.each([
    ['a.json', [], ['--size', '80x45'], 'made with --size 160x90, and this run has --size 80x45'],
    [
      'a.json',
      ['--near', '2'],
      ['--format', 'float32'],
      'made with --near 2, no --format, and this run has no --near, --format float32',
    ],
    ['a.glb', [], ['--unit', 'cm'], 'made with no --unit, and this run has --unit cm'],
    ['a.glb', ['--from-below'], [], 'made with --from-below, and this run has no --from-below'],
    ['a.glb', [], ['--ignore', 'poster'], '--ignore poster'],
    ['a.glb', ['--engine', 'three', '--size', '80x45'], [], 'made with --engine three'],
  ])('of %s, updated with %j and checked with %j, exits 2 and names them', (file, before, after, message) => {
    const { check } = adopted({ [file]: FILES[file] }, ...before);
    expect(check('.', ...after)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  test.each([
    ['a.glb', [], ['--size', '80x45', '--unit', 'm', '--up', 'y', '--threads', '2']],
    ['a.glb', ['--gap', '1mm'], ['--gap', '0.001']],
    ['a.json', ['--format', 'd24'], ['--format', 'UINT24', '--size', '160x90', '--unit', 'cm']],
  ])('of %s passes if they decide nothing: %j and %j', (file, before, after) => {
    expect(adopted({ [file]: FILES[file] }, ...before).check('.', ...after)).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('a file that', () => {
  test('was renamed keeps its entry, and --update moves that', () => {
    const { folder, check } = adopted();
    renameSync(join(folder, 'a.glb'), join(folder, 'b.glb'));
    expect(check('.', '--fail-stale')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('moved from a.glb'),
    });
    check('.', '--update');
    expect(Object.keys(entriesIn(folder))).toEqual(['b.glb']);
  });

  test('was moved and changed is held to its entry', () => {
    const { folder, write, check } = adopted();
    rmSync(join(folder, 'a.glb'));
    write('art/a.glb', posterGlb({ width: 2 }));
    expect(check('.')).toMatchObject({ status: 1, stdout: expect.stringMatching(/rise: [\s\S]*moved from a.glb/) });
  });

  test('was copied is new', () => {
    const { write, json } = adopted();
    write('b.glb', posterGlb());
    expect(json('.').files.map(({ status }) => status)).toEqual(['passed', 'failed']);
  });

  test('is gone fails under --fail-stale, until an update with that flag removes its entry', () => {
    const { folder, check } = adopted({ 'a.glb': posterGlb(), 'b.glb': posterGlb({ lift: 1 }) });
    rmSync(join(folder, 'a.glb'));
    expect(check('.', '--update')).toMatchObject({ status: 0, stdout: expect.stringContaining('1 file that is gone') });
    expect(check('.', '--fail-stale')).toMatchObject({ status: 1, stdout: expect.stringContaining('FAIL  a.glb') });
    check('.', '--update', '--fail-stale');
    expect([Object.keys(entriesIn(folder)), check('.', '--fail-stale').status]).toEqual([['b.glb'], 0]);
  });
});

describe('a baseline of version 1', () => {
  function released() {
    const made = project({});
    cpSync(RELEASED, made.folder, { recursive: true });
    return { ...made, check: (...args) => made.check(...args, '--size', '160x90') };
  }

  test('holds models and scenes to their views and pixel counts', () => {
    const { folder, write, check } = released();
    expect(check('poster.obj', 'shop.json')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('poster.obj: 14 views'),
    });
    write('poster.obj', readFileSync(join(folder, 'poster.obj'), 'utf8').replace('v 2 1 0', 'v 2.1 1 0'));
    const { status, stdout } = check('poster.obj');
    expect([status, stdout.includes('rise: fighting'), stdout.includes('corrected')]).toEqual([1, true, false]);
  });

  test('says so where a corrected count moves it, and gives the upgrade step', () => {
    const stdout = expect.stringMatching(/rise: visible 0 -> [\s\S]*corrected it since[^\n]*--update/);
    expect(released().check('glowing.obj')).toMatchObject({ status: 1, stdout });
  });

  test('says so too where glass that writes depth is in the scene', () => {
    const { folder, write, check } = released();
    const shop = JSON.parse(readFileSync(join(folder, 'shop.json'), 'utf8'));
    const [first] = shop.objects;
    const pane = { ...first, name: 'pane', opacity: 0.5, depthWrite: true, color: '#0000ff' };
    write('shop.json', JSON.stringify({ ...shop, objects: [...shop.objects, pane] }));
    expect(check('shop.json')).toMatchObject({ status: 1, stdout: expect.stringMatching(/see-through[^\n]*--update/) });
  });

  test('is upgraded only in the entries that --update checks', () => {
    const { folder, check } = released();
    const before = entriesIn(folder);
    check('glowing.obj', '--update');
    expect(entriesIn(folder)).toEqual({
      ...before,
      'glowing.obj': expect.objectContaining({ spots: [{ pair: ['poster', 'wall'], area: 1 }] }),
    });
    expect(check('.')).toMatchObject({ status: 0, stdout: expect.stringContaining('poster.obj: 14 views') });
  });
});

describe('nothing is lost', () => {
  test('when shards update at once', async () => {
    const names = Array.from({ length: 6 }, (_, at) => `${at}.glb`);
    const { folder } = project(Object.fromEntries(names.map((name) => [name, posterGlb()])));
    // Many entries make each rewrite last long enough for the runs to meet in it.
    const others = Array.from({ length: 20_000 }, (_, at) => [`other-${at}.glb`, {}]);
    writeFileSync(join(folder, NAME), JSON.stringify({ version: 1, scenes: Object.fromEntries(others) }));
    const start = (_, at) =>
      spawn(process.execPath, [CLI, 'check', '.', '--update', '--shard', `${at + 1}/6`], {
        cwd: folder,
        env: PLAIN_ENV,
        stdio: 'ignore',
      });
    expect(await Promise.all(names.map(start).map((run) => once(run, 'exit')))).toEqual(Array(6).fill([0, null]));
    expect(Object.keys(entriesIn(folder))).toHaveLength(20_006);
    expect(readdirSync(folder)).toEqual([...names, NAME]);
  });

  test('when a run was killed while it held the lock', () => {
    const { folder, check } = project({ 'a.glb': posterGlb() });
    mkdirSync(join(folder, `${NAME}.lock`));
    expect(check('.', '--update').status).toBe(0);
    expect(readdirSync(folder)).toEqual(['a.glb', NAME]);
  });

  test.each(['wall\t1', 'half \ud83d', '\ufffd'])('of the name %j, or of the names beside it', (sign) => {
    const { check } = adopted({
      'a.json': signScene({ gap: 0, sign }),
      'b.json': signScene({ gap: 0, sign: 'épi' }),
      'c.json': signScene({ gap: 0, sign: `${sign}${sign}` }),
    });
    expect(check('.', '--fail-stale').status).toBe(0);
  });
});
