import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, zfight } from '../support/cli.js';
import { box, modelOf, posterOnWall, RED, upright } from '../support/models.js';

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

test('--max-move sets how far faces are parted, and one too small leaves them but still cuts', () => {
  const material = { alphaMode: 'BLEND' };
  const glass = { name: 'glass', positions: upright(2.5, 1, 0, 1, 1), color: [0, 0, 1, 0.5], material };
  const cwd = folderWith({ 'room.glb': modelOf([...posterOnWall(), glass]).glb() });
  const [tiny, large] = ['0.05mm', '2cm'].map((limit) => {
    const { status, stdout } = zfight(['fix', 'room.glb', '--max-move', limit, '--json'], { cwd });
    return { status, ...JSON.parse(stdout) };
  });
  const both = { cut: [{ objects: ['poster', 'wall'] }], dependent: [['poster', 'wall']], viewsCompared: 0 };
  expect(tiny).toMatchObject({
    ...both,
    status: 1,
    lifted: [],
    left: [{ objects: ['glass', 'wall'], reason: 'limit' }],
  });
  expect(large).toMatchObject({ ...both, status: 0, lifted: [{ objects: ['glass', 'wall'] }], left: [] });
  expect(tiny.moved).toBeLessThanOrEqual(5e-5);
  expect(large.moved).toSatisfy((moved) => moved > 0.005 && moved <= 0.02);
  const { stdout } = zfight(['fix', 'room.glb', '--max-move', '0.05mm'], { cwd });
  expect(stdout).toMatch(/glass and wall.*--max-move.*wall is open behind poster/s);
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
  [['room.glb', '--max-move', 'far'], /--max-move/],
  [['missing.glb'], /missing\.glb/],
])('fix %j is refused, and nothing is written', (args, message) => {
  const cwd = folderWith({ 'room.glb': ROOM, 'scene.json': { version: 1, objects: [] } });
  const { status, stderr } = zfight(['fix', ...args], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd)).toEqual(['room.glb', 'scene.json']);
});
