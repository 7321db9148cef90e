import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, zfight } from '../support/cli.js';
import { box, modelOf, posterOnWall, RED } from '../support/models.js';

const ROOM = modelOf(posterOnWall()).glb();

test('the command that check prints mends the model into out/, and check then passes', () => {
  const cwd = folderWith({ 'room.glb': ROOM });
  expect(zfight(['check', 'room.glb', '--unit', 'dm'], { cwd }).stdout).toMatch(
    /to mend: +zfight fix room.glb --unit dm\n/,
  );
  const { status, stdout } = zfight(['fix', 'room.glb', '--unit', 'dm'], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/mended 1 spot.*poster and wall.*wrote out.room.glb/s)]);
  expect(existsSync(join(cwd, 'out/room-before-after.png'))).toBe(true);
  expect(readFileSync(join(cwd, 'room.glb'))).toEqual(Buffer.from(ROOM));
  expect(zfight(['check', 'out/room.glb'], { cwd }).status).toBe(0);
});

test('scan and advise point to fix, advise before all else', () => {
  const cwd = folderWith({ 'room.glb': ROOM });
  expect(zfight(['scan', 'room.glb'], { cwd }).stdout).toContain('To mend: zfight fix room.glb\n');
  const advice = JSON.parse(zfight(['advise', 'room.glb', '--size', '160x90', '--json'], { cwd }).stdout);
  expect(advice.overlaps).toMatchObject({ count: 1, command: 'zfight fix room.glb' });
  expect(zfight(['advise', 'room.glb', '--size', '160x90'], { cwd }).stdout).toMatch(/zfight fix room.glb.*Why:/s);
});

test('what is left is named, with exit status 1', () => {
  const levels = [
    { name: 'rock_LOD0', positions: box([0, 0, 0], [1, 1, 1]) },
    { name: 'rock_LOD1', positions: box([0, 0, 0], [1, 2, 1]), color: RED },
  ];
  const { status, stdout } = zfight(['fix', 'rock.glb'], { cwd: folderWith({ 'rock.glb': modelOf(levels).glb() }) });
  expect([status, stdout]).toEqual([1, expect.stringContaining('--ignore rock_LOD1')]);
});

test('the bytes and the JSON are the same on any number of threads', () => {
  const [one, two] = ['1', '2'].map((threads) => {
    const cwd = folderWith({ 'room.glb': ROOM });
    const { stdout } = zfight(['fix', 'room.glb', '--json', '--threads', threads], { cwd });
    return { report: JSON.parse(stdout), bytes: readFileSync(join(cwd, 'out/room.glb')) };
  });
  expect(two).toEqual(one);
  expect(one.report).toMatchObject({ output: 'out/room.glb', cut: [{ area: 0.5 }], lifted: [], left: [] });
});

test.each([
  [['room.glb', '-o', 'room.glb'], /input/],
  [['room.glb', '-o', 'room.obj'], /GLB|\.glb/],
  [['scene.json'], /zfight advise/],
  [['missing.glb'], /missing\.glb/],
])('fix %j is refused, and nothing is written', (args, message) => {
  const cwd = folderWith({ 'room.glb': ROOM, 'scene.json': { version: 1, objects: [] } });
  const { status, stderr } = zfight(['fix', ...args], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd)).toEqual(['room.glb', 'scene.json']);
});
