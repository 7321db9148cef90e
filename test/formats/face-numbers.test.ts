import { expect, test } from 'vitest';
import { GltfBuilder, TRIANGLE } from './fixtures/gltf.js';
import { load } from './fixtures/models.js';

const numbersOf = ({ mesh }) => [...(mesh.faces ?? Array(mesh.indices.length / 3).keys())];
const NOT_FINITE = [Number.NaN, 0, 0];

test.each([
  ['a list', 4, [...TRIANGLE, ...NOT_FINITE, 1, 0, 0, 0, 1, 0, ...TRIANGLE], [0, 2]],
  ['a strip', 5, [...NOT_FINITE, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0], [1, 2]],
  ['a fan', 6, [0, 0, 0, ...NOT_FINITE, 1, 0, 0, 1, 1, 0, 0, 1, 0], [1, 2]],
])('the triangles of %s keep their numbers when one is dropped', async (_, mode, positions, numbers) => {
  const { parts } = await load('m.glb', new GltfBuilder().draw(positions, { mode }).glb());
  expect(numbersOf(parts[0])).toEqual(numbers);
});

test('a part knows its node, mesh and primitive, though others were left out', async () => {
  const gltf = new GltfBuilder();
  gltf.mesh();
  gltf.root({});
  gltf.root({ mesh: gltf.mesh(gltf.primitive(TRIANGLE, { mode: 1 }), gltf.primitive()) });
  expect((await load('m.glb', gltf.glb())).parts.map(({ origin }) => origin)).toEqual([
    { node: 1, mesh: 1, primitive: 1 },
  ]);
});

test('the triangles of an OBJ polygon have the line that it starts on', async () => {
  const text = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv nan 0 0\n\n# faces\nf 1 2 \\\n 3 4\nf 1 2 5\nl 1 2\nf 1 2 3\n';
  expect(numbersOf((await load('m.obj', text)).parts[0])).toEqual([8, 8, 12]);
});

test('the facets of an STL are numbered through the file', async () => {
  const facet = (x) =>
    `facet normal 0 0 1\nouter loop\nvertex ${x} 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n`;
  const text = `solid a\n${facet(0)}endsolid a\nsolid b\n${facet('nan')}${facet(0)}endsolid b\n`;
  expect((await load('m.stl', text)).parts.map(numbersOf)).toEqual([[0], [2]]);
});
