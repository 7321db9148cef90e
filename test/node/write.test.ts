import { spawnSync } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeOutput } from '../../src/node/write.js';
import { PLAIN_ENV, posterGlb } from '../check/scenes.js';
import { CLI, folderWith, zfight } from '../support/cli.js';
import { filesIn, folderOfFiles, gltfFiles } from './support.js';

function linkedFolder() {
  const cwd = folderWith({ 'm.glb': posterGlb() });
  mkdirSync(join(cwd, 'a/b'), { recursive: true });
  const links = { 'one.glb': 'm.glb', 'two.glb': 'one.glb', here: '.', deep: 'a/b', 'dangling.glb': 'new/../m.glb' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, name));
  linkSync(join(cwd, 'm.glb'), join(cwd, 'hard.glb'));
  return cwd;
}

test.each([
  'new/../m.glb',
  'new/er/../../two.glb',
  'new/../here/m.glb',
  'deep/../../m.glb',
  'dangling.glb',
  'new/../hard.glb',
])('%s is known for the input', (spelling) => {
  const cwd = linkedFolder();
  const before = filesIn(cwd);
  for (const command of ['fix m.glb -o', 'scan m.glb --markers']) {
    const { status, stderr } = zfight([...command.split(' '), spelling], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining('is an input')]);
  }
  expect(filesIn(cwd)).toEqual(before);
});

test('a path through a missing folder or a dangling link opens as it was typed', () => {
  const cwd = linkedFolder();
  symlinkSync('far/away.txt', join(cwd, 'link.txt'));
  for (const path of ['new/../x.txt', 'link.txt', 'deep/../y.txt']) {
    writeOutput(`${cwd}/${path}`, path);
    expect(readFileSync(`${cwd}/${path}`, 'utf8')).toBe(path);
  }
  expect(['x.txt', 'far/away.txt', 'a/y.txt'].map((path) => existsSync(join(cwd, path)))).toEqual([true, true, true]);
});

test.each([
  'scan m.glb --markers r --picture new/../r',
  'check m.glb --junit r --html here/r',
  'fix m.glb -o r --picture ./r',
])('%s is refused, as one output would replace the other', (command) => {
  const { status, stderr } = zfight(command.split(' '), { cwd: linkedFolder(), env: PLAIN_ENV });
  expect([status, stderr]).toEqual([2, expect.stringContaining('is named twice')]);
});

/** An earlier result in out/, and a changed model whose JSON is far larger than its buffer. */
function withEarlierResult() {
  const extras = { note: 'x'.repeat(40_000) };
  const cwd = folderOfFiles({ ...gltfFiles('a/m', 1), ...gltfFiles('b/m', 2, { extras }) });
  expect(zfight(['fix', 'a/m.gltf'], { cwd }).status).toBe(0);
  return { cwd, before: filesIn(cwd) };
}

test.each(['out/m.gltf', 'new/er/m.gltf'])('a disk that fills up leaves no part of %s', (output) => {
  const { cwd, before } = withEarlierResult();
  const command = ['-c', 'ulimit -f 20; exec "$@"', 'sh', process.execPath, CLI, 'fix', 'b/m.gltf', '-o', output];
  const { status, stderr } = spawnSync('sh', command, { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`${output}: cannot be written`)]);
  expect(filesIn(cwd)).toEqual(before);
});

/** Runs `code` just before the model's own file is first renamed into place, which is after its buffer. */
function fixWithFault(cwd, code, hasLinks = true) {
  const hook = `const fs = require('node:fs'); const { renameSync } = fs; let done = false;
    if (${!hasLinks}) fs.linkSync = () => { throw new Error('EPERM'); };
    fs.renameSync = (from, to) => { if (to.endsWith('m.gltf') && !done) { done = true; ${code} } renameSync(from, to); };
    require('node:module').syncBuiltinESMExports();`;
  const preload = join(folderWith({ 'hook.cjs': hook }), 'hook.cjs');
  return spawnSync(process.execPath, ['-r', preload, CLI, 'fix', 'b/m.gltf'], { cwd, encoding: 'utf8' });
}

test.each([true, false])('a rename that fails puts the old files back (hard links: %s)', (hasLinks) => {
  const { cwd, before } = withEarlierResult();
  expect(fixWithFault(cwd, "throw Object.assign(new Error(), { code: 'EIO' });", hasLinks).status).toBe(2);
  expect(filesIn(cwd)).toEqual(before);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s between two renames waits for the whole result', (signal) => {
  const { cwd } = withEarlierResult();
  expect(fixWithFault(cwd, `process.kill(process.pid, '${signal}');`).signal).toBe(signal);
  const interrupted = filesIn(cwd);
  zfight(['fix', 'b/m.gltf'], { cwd });
  expect(interrupted).toEqual(filesIn(cwd));
});
