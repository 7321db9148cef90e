import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatBaseline, parseBaseline } from '../../src/check/baseline-text.js';

const entry = (a, b) => ({ pair: [a, b], fighting: 1, atRisk: 2, visible: 0 });
const TEXT = `{
  "version": 2,
  "scenes": {
    "B.glb": {},
    "a.json": {
      "views": {
        "10": [
          { "pair": ["a", "z"], "fighting": 1, "atRisk": 2, "visible": 0 },
          { "pair": ["a b", "c"], "fighting": 1, "atRisk": 2, "visible": 0 }
        ],
        "9": [
          { "pair": ["x", "x"], "fighting": 1, "atRisk": 2, "visible": 0 }
        ]
      }
    }
  }
}
`;

test('a baseline is sorted by code unit, with a line for each pair', () => {
  const views = new Map([
    ['9', [entry('x', 'x')]],
    ['10', [entry('a b', 'c'), entry('a', 'z')]],
  ]);
  expect(
    formatBaseline(
      new Map([
        ['a.json', { views }],
        ['B.glb', { views: new Map() }],
      ]),
    ),
  ).toBe(TEXT);
});

test('any name comes back as it was written', () => {
  const name = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('__proto__', 'constructor', '\u202e\n"', 'a\ud800', '\udc00\ufffd'),
  );
  const property = fc.property(name, name, name, (file, view, object) => {
    const views = new Map([[view, [{ ...entry(object, object), flicker: 3 }]]]);
    const spots = [{ pair: [object, view], area: 1.5e-7 }];
    const options = { ignore: [object], unit: 'cm' };
    const baseline = new Map([[file.normalize(), { options, spots, frames: 4, views, apart: views }]]);
    expect(parseBaseline(formatBaseline(baseline), 'b.json')).toEqual(baseline);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ['', /b.json: is empty/],
  [TEXT.slice(0, 150), /b.json: line 8/],
  [TEXT.replace('    "B', '<<<<<<< HEAD\n    "B'), /line 4: a merge conflict/],
  [TEXT.replace('"version": 2', '"version": 3, "new": 0'), /has version 3, .* Update zfight\.$/],
  [TEXT.replace('"atRisk": 2', '"atRisk": -2'), /line 8.*atRisk.*expected a whole number of pixels, found -2/],
  [TEXT.replace('"atRisk": 2, ', ''), /line 8.*atRisk.*missing/],
  [TEXT.replace('"a b", "c"', '"z", "a"'), /line 9.*listed twice/],
  [TEXT.replace('"a", "z"', '"a"'), /line 8.*pair/],
  [TEXT.replace('B.glb', 'a.json'), /line 5.*given twice/],
  ['{ "name": "my-package", "version": "1.0.0" }', /name.*unknown key/],
])('a damaged baseline is refused, with the place: %#', (text, message) => {
  expect(() => parseBaseline(text, 'b.json')).toThrow(message);
});
