import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';

const ROWS = [
  ['geometry'],
  ['scene'],
  ['options'],
  ['depth'],
  ['render'],
  ['formats'],
  ['scan'],
  ['picture'],
  ['fix', 'check', 'capture'],
  ['advise'],
  ['viewer'],
  ['node'],
  ['library'],
  ['cli'],
];

const folderOf = (path) => path.split('/')[1];
const rowOf = (path) => ROWS.findIndex((row) => row.includes(folderOf(path)));

const sources = new Map(globSync('src/**/*.ts').map((file) => [file, readFileSync(file, 'utf8')]));
const imports = [...sources].flatMap(([file, text]) =>
  [...text.matchAll(/(?:from |import\()'([^']+)'/g)].map(([, name]) => ({
    file,
    name,
    target: name.startsWith('.') && `${posix.join(posix.dirname(file), name).replace(/\.js$/, '')}.ts`,
  })),
);
const own = imports.filter(({ target }) => target);
const isInFolder = (path) => path.split('/').length > 2;

/** The edges that are left when all that lead to no circle are taken away. */
function circlesIn(edges) {
  const [starts, ends] = [0, 1].map((side) => new Set(edges.map((edge) => edge[side])));
  const kept = edges.filter(([from, to]) => ends.has(from) && starts.has(to));
  return kept.length === edges.length ? [...new Set(kept.map(String))] : circlesIn(kept);
}

test('a folder imports only from the rows above its own', () => {
  const folders = new Set([...sources.keys()].filter(isInFolder).map(folderOf));
  expect([...folders].sort()).toEqual(ROWS.flat().sort());
  const between = own.filter(({ file, target }) => isInFolder(file) && folderOf(target) !== folderOf(file));
  expect(between.filter(({ file, target }) => rowOf(target) >= rowOf(file))).toEqual([]);
});

test('no file imports one that imports it, and no folder a sibling that imports it', () => {
  expect(
    circlesIn([
      ['a', 'b'],
      ['b', 'a'],
      ['b', 'c'],
    ]),
  ).toEqual(['a,b', 'b,a']);
  expect(circlesIn(own.map(({ file, target }) => [file, target]))).toEqual([]);
  const siblings = own.flatMap(({ file, target }) => {
    const paths = [file, target].map((path) => path.split('/'));
    const fork = paths[0].findIndex((step, at) => step !== paths[1][at]);
    return [paths.map((steps) => steps.slice(0, fork + 1).join('/'))];
  });
  expect(circlesIn(siblings)).toEqual([]);
});

test("only node/ and cli/ use Node's modules", () => {
  const users = imports.filter(({ name }) => name.startsWith('node:')).map(({ file }) => folderOf(file));
  expect([...new Set(users)].filter((name) => name !== 'playwright.ts').sort()).toEqual(['cli', 'node']);
});

test('no two types have one name', () => {
  // The SIMD kernel is another language, whose files are named for their twins.
  const texts = [...sources].flatMap(([file, text]) => (file.includes('/assembly/') ? [] : text));
  const declarations = /^(?:export )?(?:abstract )?(?:interface|type|class|enum) (\w+)/gm;
  const names = texts.flatMap((text) => Array.from(text.matchAll(declarations), ([, name]) => name));
  expect(names.length).toBeGreaterThan(100);
  expect(names.filter((name, at) => names.indexOf(name) < at)).toEqual([]);
});
