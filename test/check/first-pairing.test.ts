import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modelOf } from '../support/models.js';
import { layer, PILES, pileFiles, RELEASED_PILES } from './piles.js';
import { project } from './scenes.js';

const RELEASED = readFileSync(join(RELEASED_PILES, 'zfight-baseline.json'), 'utf8');

function accepted(writer: string) {
  const made = project({ ...pileFiles(), 'zfight-baseline.json': RELEASED });
  if (writer === 'this one') expect(made.check('.', '--update').status).toBe(0);
  return made;
}

const WRITERS = ['an earlier release', 'this one'];

test.each(WRITERS)('unchanged piles match, to the last digit, the entries that %s wrote', (writer) => {
  const { totals } = accepted(writer).json('.', '--fail-stale', '--tolerance', '0%');
  expect(totals).toMatchObject({ passed: Object.keys(PILES).length, failed: 0, errors: 0 });
});

test('an update pairs every one of those piles otherwise', () => {
  const texts = [RELEASED, readFileSync(join(accepted('this one').folder, 'zfight-baseline.json'), 'utf8')];
  const [then, now] = texts.map((text) => JSON.parse(text).scenes);
  for (const file of Object.keys(then)) expect(now[file].spots).not.toEqual(then[file].spots);
});

test.each(WRITERS)('a new decal on a pile fails the entry that %s wrote, and nothing else rises', (writer) => {
  const { write, json } = accepted(writer);
  for (const [name, parts] of Object.entries(PILES))
    write(`${name}.glb`, modelOf([...parts, layer(30, 1.6, 1.6, 0.15, 0.15)]).glb());
  const { files, totals } = json('.');
  expect(totals.failed).toBe(files.length);
  for (const { pair } of files.flatMap(({ scan }) => scan.rises)) expect(pair).toContain('layer30');
});

test.each(WRITERS)('a sun that has grown fails the entry that %s wrote', (writer) => {
  const { write, json } = accepted(writer);
  write('sunset.glb', modelOf(PILES.sunset.with(1, layer(1, 3, 1.5, 1.5, 1))).glb());
  const [{ status, scan }] = json('sunset.glb').files;
  expect(status).toBe('failed');
  expect(scan.rises).toContainEqual({ pair: ['layer1', 'layer2'], was: 0.5, now: 0.75 });
});

test.each(WRITERS)('a layer that is gone passes the entry that %s wrote, which is then stale', (writer) => {
  const { write, check } = accepted(writer);
  write('rug.glb', modelOf(PILES.rug.slice(1)).glb());
  expect([check('rug.glb').status, check('rug.glb', '--fail-stale').status]).toEqual([0, 1]);
});

test('a layer that is put under a deep pile fails an entry that lists all its layers', () => {
  const { write, json } = accepted('an earlier release');
  write('copies.glb', modelOf([layer(30, 0, 0, 2, 2), ...PILES.copies]).glb());
  expect(json('copies.glb').files[0].scan.rises).toEqual([{ pair: ['layer19', 'layer30'], was: 0, now: 4 }]);
});
