import { expect, test } from 'vitest';
import { plotSteps } from '../../src/picture/plot.js';

const square = { label: 'square', steps: [1, 10, 100].map((distance) => ({ distance, step: distance * distance })) };
const linesOf = (svg) =>
  [...svg.matchAll(/<polyline points="([^"]*)"/g)].map(([, list]) =>
    list.split(' ').map((at) => at.split(',').map(Number)),
  );

test('a power law is a straight rising line, and a point on the law lies on it', () => {
  const svg = plotSteps([square], { points: [{ label: 'sign', distance: 10, gap: 100 }] });
  const [[first, middle, last]] = linesOf(svg);
  expect(middle).toEqual([(first[0] + last[0]) / 2, (first[1] + last[1]) / 2]);
  expect(last[1]).toBeLessThan(first[1]);
  expect(svg).toContain(`<circle cx="${middle[0]}" cy="${middle[1]}"`);
});

test('ten curves each get a label and a pen of their own', () => {
  const svg = plotSteps(Array.from({ length: 10 }, (_, index) => ({ ...square, label: `curve ${index}` })));
  expect(new Set(svg.match(/(?<=<polyline points="[^"]*").*/g)).size).toBe(10);
  expect(svg.match(/>curve \d</g)).toHaveLength(10);
});

test('names stay text', () => {
  const label = '</svg><script>"&';
  const svg = plotSteps([{ ...square, label }], { title: label, points: [{ label, distance: 5, gap: 5 }] });
  expect(svg).not.toContain('<script');
  expect(svg).toContain('&#60;/svg&#62;&#60;script&#62;&#34;&#38;');
});

test('a gap of zero sits on the floor and leaves the scale alone', () => {
  const svg = plotSteps([square], { points: [{ label: 'decal', distance: 10, gap: 0 }] });
  const [[first, middle]] = linesOf(svg);
  expect(linesOf(svg)).toEqual(linesOf(plotSteps([square])));
  expect(svg).toContain(`<circle cx="${middle[0]}" cy="${first[1]}"`);
});

test("only the automatic theme follows the reader's colour scheme", () => {
  expect(plotSteps([square])).toContain('prefers-color-scheme:dark');
  expect(plotSteps([square], { theme: 'dark' })).not.toContain('<style');
  expect(plotSteps([square], { theme: 'dark' })).not.toBe(plotSteps([square], { theme: 'light' }));
});
