import { expect, test } from 'vitest';
import { compareAreas } from '../../src/check/baseline.js';

const areas = (records) => Object.entries(records).map(([pair, area]) => ({ pair: pair.split(' '), area }));
const compare = (now, was) => compareAreas(areas(now), areas(was));

test('an area that only went to another made-up name is no change', () => {
  expect(compare({ 'node3 node4': 1 }, { 'node1 node2': 1.05 })).toEqual({ rises: [], falls: [] });
  expect(compare({ 'sign wall': 1, 'sign wall#2': 3 }, { 'sign wall': 3, 'sign wall#2': 1 })).toEqual({
    rises: [],
    falls: [],
  });
});

test('a further pair of made-up names is new, whichever name it takes', () => {
  const { rises } = compare({ 'sign wall': 0.5, 'sign wall#2': 1 }, { 'sign wall': 1 });
  expect(rises).toEqual([{ pair: ['sign', 'wall'], was: 0, now: 0.5 }]);
  expect(compare({ 'sign wall': 1, 'sign wall#2': 1 }, { 'sign wall': 1 }).rises).toHaveLength(1);
});

test('an area that went to an object of another name is new', () => {
  expect(compare({ 'sign wall2': 1 }, { 'sign wall1': 1 }).rises).toHaveLength(1);
});
