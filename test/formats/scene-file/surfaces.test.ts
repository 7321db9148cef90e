import { expect, test } from 'vitest';
import { createScene, encodePng } from '../../../src/index.js';

const png = Buffer.from(encodePng({ width: 1, height: 1, data: Uint8Array.of(1, 2, 3, 4) })).toString('base64');
const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const texture = { use: 'color', image: { png }, uvs: [0, 0, 1, 0, 0, 1] };
const textured = (...textures) => ({ objects: [{ positions, textures }] });

test('objects that name one shared list or image hold the same mesh and texels', () => {
  const entry = { positions: { shared: 'corners' }, textures: [{ ...texture, image: { shared: 'dot' } }] };
  const bare = { positions: { shared: 'corners' } };
  const { objects, file } = createScene({
    objects: [entry, entry, bare, bare],
    shared: { corners: positions, dot: { png } },
  });
  expect([...objects[0].material.texture.image.data]).toEqual([1, 2, 3, 4]);
  expect(objects[1].material.texture.image).toBe(objects[0].material.texture.image);
  expect(objects[3].mesh).toBe(objects[2].mesh);
  expect(file.objects[2]).toEqual({ positions });
});

test.each([
  [{ objects: [{ positions, normals: [0, 0, 1] }] }, /normals.*has 3 numbers for 3 vertices. Give 9/],
  [textured({ ...texture, uvs: [0, 0] }), /textures\[0\]\.uvs.*has 2 numbers for 3 vertices. Give 6/],
  [textured({ ...texture, image: undefined }), /textures\[0\].*needs an "image"/],
  [textured({ ...texture, image: { png: '***' } }), /textures\[0\]\.image.*expected a PNG in base64/],
  [textured({ ...texture, image: { png: png.slice(0, 48) } }), /expected a PNG in base64/],
  [textured(texture, texture), /textures\[1\]\.use.*already has a texture for "color"/],
  [{ objects: [{ positions: { shared: 'cornres' } }], shared: { corners: positions } }, /Did you mean "corners"/],
  [{ objects: [{ positions: { shared: 'constructor' } }] }, /"shared" has no "constructor"/],
  [{ objects: [{ positions: { shared: 'a' } }], shared: { a: { png } } }, /shared "a", expected a flat list/],
  [
    { objects: [{ positions, indices: { shared: 'a' } }], shared: { a: [0, 1, 0.5] } },
    /indices.*expected a vertex number/,
  ],
])('a fault in a texture or a shared value is named with its place: %#', (file, message) => {
  expect(() => createScene(file)).toThrow(message);
});
