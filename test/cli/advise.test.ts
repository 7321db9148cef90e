import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { advise, createScene } from '../../src/index.js';
import { gltfOf, quad } from '../advise/models.js';
import * as cases from '../cases/scenes.js';
import { folderWith, zfight } from '../support/cli.js';

/** A floor, and a rug in its plane. */
const ROOM = `o floor
v -4 0 4\nv 4 0 4\nv 4 0 -4\nv -4 0 -4\nf 1 2 3 4
o rug
v -1 0 2\nv 2 0 2\nv 2 0 -1\nv -1 0 -1\nf 5 6 7 8
`;
const inFolder = (files: object) => {
  const cwd = folderWith(files);
  return { cwd, run: (...args: string[]) => zfight(args, { cwd }) };
};

it('prints the cause, the fixes with their code, and what will not help', () => {
  const { status, stdout } = inFolder({ 'sign.json': cases.nearTooSmall() }).run(
    'advise',
    'sign.json',
    '--engine',
    'three',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /sign is 0\.3 m in front of wall[\s\S]*1\. Raise the near plane to 4\n +camera\.near = 4;[\s\S]*Will not fix it:\n +- Bring the far plane in to 300: leaves 17,\d+ fighting/,
  );
});

it("--json is the library's advice, whatever the kernel and threads", () => {
  const { stdout } = inFolder({ 'road.json': cases.roadMarking() }).run(
    'advise',
    'road.json',
    '--json',
    '--kernel',
    'typescript',
    '--threads',
    '2',
  );
  const advice = advise(createScene(cases.roadMarking()));
  const causes = advice.causes.map((cause) => ({ ...cause, probe: `zfight probe road.json ${cause.at.join(' ')}` }));
  expect(JSON.parse(stdout)).toEqual({ ...advice, causes });
});

it('--write saves a bare model with all its views, in another folder, and it is clean', () => {
  const { cwd, run } = inFolder({ 'room.obj': ROOM });

  const { stdout } = run('advise', 'room.obj', '--size', '160x90', '--write', 'fixed/room.json', '--fix', '2');
  expect(stdout).toContain('wrote fixed/room.json, with fix 2');
  const saved = JSON.parse(readFileSync(join(cwd, 'fixed/room.json'), 'utf8'));
  expect(saved.objects).toEqual([{ model: '../room.obj', parts: { rug: { move: [0, expect.any(Number), 0] } } }]);
  expect(saved.objects[0].parts.rug.move[1]).toBeGreaterThan(0);
  expect(saved.cameras).toHaveLength(14);
  expect(run('advise', 'fixed/room.json').stdout).toMatch(/No z-fighting: .* in 14 views/);
});

it('--write adds to what the file already sets for a part, under its own spelling', () => {
  const objects = [{ model: 'room.obj', name: 'room', parts: { 'room/rug': { color: '#aa2200' } } }];
  const { cwd, run } = inFolder({ 'room.obj': ROOM, 'room.json': { size: [160, 90], objects } });
  run('advise', 'room.json', '--write', 'fixed.json');
  expect(JSON.parse(readFileSync(join(cwd, 'fixed.json'), 'utf8')).objects[0].parts).toEqual({
    'room/rug': { color: '#aa2200', polygonOffset: { factor: -1, units: expect.any(Number) } },
  });
});

it.each(['room.json', 'room.obj'])('--write refuses the input %s', (name) => {
  const { cwd, run } = inFolder({ 'room.obj': ROOM, 'room.json': { objects: [{ model: 'room.obj' }] } });
  const before = readFileSync(join(cwd, name));
  const { status, stderr } = run('advise', 'room.json', '--write', name);
  expect([status, stderr]).toEqual([2, expect.stringContaining('is an input')]);
  expect(readFileSync(join(cwd, name))).toEqual(before);
});

it('a clean scene gets the look-alikes, and nothing is written', () => {
  const { cwd, run } = inFolder({ 'yard.json': cases.cleanYard() });
  const { status, stdout, stderr } = run('advise', 'yard.json', '--write', 'fixed.json');
  expect([status, stderr]).toEqual([0, expect.stringContaining('there is nothing to fix')]);
  expect(stdout).toMatch(/shadow acne[\s\S]*mediump[\s\S]*texture aliasing/);
  expect(existsSync(join(cwd, 'fixed.json'))).toBe(false);
});

it('without a full fix it says what remains, and warns of the file that it writes', () => {
  const { run } = inFolder({ 'room.obj': `${ROOM}o speck\nv 3 1 3\nv 3.5 1 3\nv 3 1 2.5\nf 9 10 11\nf 9 10 11\n` });
  const { stdout, stderr } = run('advise', 'room.obj', '--size', '160x90', '--write', 'fixed.json');
  expect(stdout).toMatch(/This ends nearly all fighting[\s\S]*What remains:\n +- speck holds the same triangle twice/);
  expect(stderr).toContain('fixed.json is no full fix');
});

it.each([
  [['--fix', '1'], 'Add --write'],
  [['--fix', '9', '--write', 'fixed.json'], 'there is no fix 9, as the advice has 2'],
])('%j is bad usage', (flags, message) => {
  const { status, stderr } = inFolder({ 'road.json': cases.roadMarking() }).run('advise', 'road.json', ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

const LIT_ROOM = JSON.stringify(
  gltfOf([
    { name: 'wall', primitives: [quad(8, 5, 0)] },
    { name: 'sign', primitives: [quad(3, 1, 1)] },
    { name: 'cam', camera: 0, translation: [0, 0, 9] },
  ]),
);

it('a model with overlaps gets its spots and the fix command first, then offsets and moves, and no depth setting', () => {
  const { stdout } = inFolder({ 'room.gltf': LIT_ROOM }).run('advise', 'room.gltf', '--size', '160x90');
  expect(stdout).toMatch(/^room.gltf: 1 spot[\s\S]*zfight fix room.gltf[\s\S]*1\. Set the polygon[\s\S]*2\. Move sign/);
  expect(stdout).not.toMatch(/near plane|float32|Will not fix/);
});

it('ends on the fix command where the engine can make no change', () => {
  const sign = { name: 'sign', primitives: [quad(3, 1, 1)], children: [{ name: 'lamp' }] };
  const { run } = inFolder({ 'room.gltf': gltfOf([{ name: 'wall', primitives: [quad(8, 5, 0)] }, sign]) });
  expect(run('advise', 'room.gltf', '--size', '160x90', '--engine', 'cesium').stdout).toMatch(
    /No fix was found in CesiumJS.*\n\nMend the model instead:\n +zfight fix room\.gltf\n/,
  );
});

it("says when a model's own camera was not used", () => {
  const { run } = inFolder({ 'room.gltf': LIT_ROOM });
  expect(run('advise', 'room.gltf', '--size', '160x90').stdout).toContain('a camera of its own, cam,');
  expect(run('advise', 'room.gltf', '--size', '160x90', '--camera', 'cam').stdout).not.toContain('of its own');
});

it.each([[[]], [['--camera', 'cam']], [['--position', '-3,1,8', '--target', '0,0,0']]])(
  'the probe command that it prints with %j shows the fight',
  (flags) => {
    const { run } = inFolder({ 'room.gltf': LIT_ROOM });
    const { stdout } = run('advise', 'room.gltf', '--size', '160x90', '--engine', 'three', '--near', '2', ...flags);
    const words = /^ +zfight (probe .*)$/m.exec(stdout)?.[1].split(' ') ?? [];
    expect(words).toEqual(expect.arrayContaining(['--engine', '--near', '--size']));
    expect(run(...words).stdout).toMatch(/^pixel \d+ \d+: fighting[\s\S]*sign/);
  },
);

it('--json gives each fight that remains a probe command that shows it', () => {
  const positions = [-1, -1, 0, 1, -1, 0, 0, 1, 0];
  const { run } = inFolder({ 'twice.json': { objects: [{ name: 'fin', positions, indices: [0, 1, 2, 0, 1, 2] }] } });
  const { remains } = JSON.parse(run('advise', 'twice.json', '--size', '160x90', '--json').stdout);
  expect(remains).toMatchObject([{ kind: 'duplicate', probe: expect.stringContaining('--size 160x90') }]);
  const { stdout } = run(...remains[0].probe.split(' ').slice(1));
  expect(stdout).toMatch(new RegExp(`^pixel ${remains[0].at.join(' ')}: fighting[^]*fin`));
});

it('a model with lines is told to push its faces back', () => {
  const { stdout } = inFolder({ 'plate.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nl 1 2\n' }).run(
    'advise',
    'plate.obj',
    '--size',
    '160x90',
  );
  expect(stdout).toMatch(/The scene holds.*\n +- lines on faces: .*push the faces back/);
});
