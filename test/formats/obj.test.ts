import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { leastTriangles } from '../../src/formats/obj/count.js';
import { pngOf } from './fixtures/images.js';
import { atCorners, cornersOf, largestDifference, load } from './fixtures/models.js';
import { MTL, OBJ } from './fixtures/samples.js';

const THREE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const CORNERS = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const FILES = { 'wall.mtl': MTL, 'maps/brick.png': pngOf(2, 1, [9, 8, 7, 255, 1, 2, 3, 0]) };
const linear = (value) => ((value + 0.055) / 1.055) ** 2.4;
const partsOf = async (text) => (await load('shed.obj', text)).parts;
const withMtl = (mtl, files = {}) =>
  load('a.obj', `mtllib a.mtl\n${THREE}vt 0.25 0.125\nusemtl m\nf 1/1 2/1 3/1`, {
    'a.mtl': `newmtl m\n${mtl}`,
    ...files,
  });

describe('geometry', () => {
  test.each([
    ['negative indices', `v 9 9 9\n${THREE}f -3 -2 -1\nv 8 8 8`],
    ['every form of corner', `${THREE}vt 0 0\nvn 0 0 1\nf 1/1 2//1 3/1/1`],
    ['indices that refer ahead', `f 1 2 3\n${THREE}`],
    ['continued lines', `# from C:\\models\\\n${THREE}f 1 \\\n2\\  \n 3`],
    ['tabs, capitals, quotes and comments', '\tV\t0 "0" 0 # origin\nv +1e0 .0 0. 1\nv 0 1 0#top\nF 1 2 3 # face'],
    ['texture indices in a file with no texture vertices', `${THREE}f 1/1 2/0 3/-1`],
  ])('%s give the plain triangle', async (_, text) => {
    const { parts, warnings } = await load('a.obj', text);
    expect(parts.map(cornersOf)).toEqual([CORNERS]);
    expect(parts[0].mesh.positions).toHaveLength(9);
    expect(warnings).toEqual([]);
  });

  test('large coordinates keep every typed digit', async () => {
    const [part] = await partsOf('v 6378137.001 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3');
    expect(part.mesh.positions[0]).toBe(6378137.001);
  });

  test('a convex face is split as a fan from its first corner', async () => {
    const [part] = await partsOf('v 0 0 0\nv 1 0 0\nv 1 1 0.1\nv 0 1 0\nf 1 2 3 4');
    expect([...part.mesh.indices]).toEqual([0, 1, 2, 0, 2, 3]);
  });

  test('a concave face is filled exactly once and keeps its winding, on any axis and far from the origin', async () => {
    const radii = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 4, maxLength: 24 });
    const property = fc.asyncProperty(radii, fc.nat(2), fc.constantFrom(1, -1), async (radii, axis, sense) => {
      const step = (2 * Math.PI) / radii.length;
      const lines = radii.map((radius, at) => {
        const point = [5e6, 5e6, 5e6];
        point[(axis + 1) % 3] += radius * Math.cos(at * step);
        point[(axis + 2) % 3] += radius * Math.sin(at * step) * sense;
        return `v ${point.join(' ')}\n`;
      });
      const corners = cornersOf((await partsOf(`${lines.join('')}f ${radii.map((_, at) => at + 1).join(' ')}`))[0]);
      let area = 0;
      for (let at = 0; at < corners.length; at += 9) {
        const edge = (corner, along) =>
          corners[at + 3 * corner + ((axis + along) % 3)] - corners[at + ((axis + along) % 3)];
        const signed = (sense * (edge(1, 1) * edge(2, 2) - edge(1, 2) * edge(2, 1))) / 2;
        expect(signed).toBeGreaterThan(-1e-6);
        area += signed;
      }
      const expected = radii.reduce((sum, radius, at) => sum + (radius * radii.at(at - 1) * Math.sin(step)) / 2, 0);
      expect(area).toBeCloseTo(expected, 5);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test.each(['nan', '-inf', '-1.#IND00', '1e39'])(
    'a triangle with the coordinate %s is left out, with a warning',
    async (word) => {
      const { parts, warnings } = await load('shed.obj', `v ${word} 0 0\n${THREE}f 1 2 3\nf 2 3 4`);
      expect([...parts[0].mesh.positions]).toEqual(CORNERS);
      expect(warnings).toEqual(['Left out 1 triangle of "shed" whose coordinates are not finite.']);
    },
  );

  test.each([
    ['l 1 2\np 1', 'Points and lines are skipped'],
    ['surf 0 1 0 1 1 2 3', 'Free-form surfaces are skipped'],
    ['f 1 2', 'fewer than 3 corners'],
    ['face 1 2 3', 'first "face" on line 5'],
  ])('"%s" is skipped with a warning', async (text, warning) => {
    const { parts, warnings } = await load('a.obj', `${THREE}f 1 2 3\n${text}`);
    expect(parts.map(cornersOf)).toEqual([CORNERS]);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test.each([
    [`${THREE}\nf 1 2 4`, 'a.obj: line 5: a face uses vertex 4, but the file has 3 vertices'],
    [`${THREE}f 0 1 2`, 'line 4: a face uses vertex 0'],
    [`${THREE}f 1 2 -4`, 'line 4: a face uses vertex -4, but the file has 3 vertices by then'],
    [`${THREE}vt 0 0\nf 1/1 2/1 3/2`, 'line 5: a face uses texture vertex 2'],
    [`${THREE}f 1 2 x`, 'line 4: expected a whole vertex number, found "x"'],
    ['v 0 0 0\r\nv 1,5 0 0', 'line 2: "1,5" has a decimal comma'],
    ['v 0 0', 'line 1: expected x, y and z, found 2 numbers'],
    ['Dear reader', 'a.obj: has no vertices'],
  ])('%j is refused with its line and cause', async (text, message) => {
    await expect(load('a.obj', text)).rejects.toThrow(message);
  });
});

describe('names', () => {
  test('parts are named by group, object or file, and by material where a group has several', async () => {
    const body = 'f 1 2 3\no Car\nf 1 2 3\ng Door #1\nusemtl Material #25\nf 1 2 3\nusemtl glass\nf 1 2 3';
    const parts = await partsOf(THREE + body);
    expect(parts.map(({ name, path, material }) => [name, path, material.name])).toEqual([
      ['shed', 'shed', undefined],
      ['Car', 'Car', undefined],
      ['Door #1:Material #25', 'Car/Door #1', 'Material #25'],
      ['Door #1:glass', 'Car/Door #1', 'glass'],
    ]);
  });

  test('a group that is taken up again goes on, but one with new vertices is another part', async () => {
    const parts = await partsOf(`${THREE}g a\nf 1 2 3\ng b\nf 1 2 3\ng a\nf 1 2 3\ng b\n${THREE}f 4 5 6`);
    expect(parts.map(({ name, mesh }) => `${name} ${mesh.indices.length / 3}`)).toEqual(['a 2', 'b 1', 'b#2 1']);
  });
});

describe('colours', () => {
  test('Kd is sRGB, d blends, map_d masks, and nothing is culled', async () => {
    const { parts, warnings } = await load('a.obj', OBJ, FILES);
    const [wall, pane] = parts.map((part) => part.material);
    expect(largestDifference(wall.color, [linear(0.8), linear(0.25), linear(0.125), 1])).toBeLessThan(1e-12);
    expect(wall).toMatchObject({ alphaMode: 'mask', texture: { wrapU: 'clamp', wrapV: 'clamp' } });
    expect([...wall.texture.image.data]).toEqual([9, 8, 7, 255, 1, 2, 3, 0]);
    expect([pane.alphaMode, pane.color[3]]).toEqual(['blend', 0.25]);
    expect(parts.map((part) => part.cull)).toEqual(['none', 'none']);
    expect(warnings).toEqual([]);
  });

  test('UTF-16 and Windows-1252 files give the result of UTF-8', async () => {
    const clean = await load('a.obj', OBJ, FILES);
    const wide = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(await load('a.obj', wide(OBJ), { ...FILES, 'wall.mtl': wide(MTL) })).toEqual(clean);
    expect(await load('a.obj', Buffer.from(OBJ, 'latin1'), FILES)).toEqual(clean);
  });

  test.each([
    ['1 0.2 0', '1 1 1'],
    ['255 51 0', '255 255 255'],
  ])('the vertex colour %s is sRGB, and a vertex without one is white', async (orange, white) => {
    const [part] = await partsOf(`v 0 0 0\nv 1 0 0 ${orange}\nv 0 1 0 ${white}\nf 1 2 3`);
    const expected = [1, 1, 1, 1, 1, linear(0.2), 0, 1, 1, 1, 1, 1];
    expect(largestDifference(atCorners(part, 'colors', 4), expected)).toBeLessThan(1e-7);
    expect(part.material.color).toEqual([1, 1, 1, 1]);
  });

  test('a vertex on a texture seam has each face’s own coordinates, with v running down', async () => {
    const text = `mtllib a.mtl\nv 7 7 7\n${THREE}vt 0 0\nvt 1 0.25\nusemtl m\nf 2/1 3/1 4/2\nf 2/2 4/2 3/1`;
    const { parts } = await load('a.obj', text, { ...FILES, 'a.mtl': 'newmtl m\nmap_Kd maps/brick.png' });
    expect(atCorners(parts[0], 'uvs', 2)).toEqual([0, 1, 0, 1, 1, 0.75, 1, 0.75, 1, 0.75, 0, 1]);
    expect(cornersOf(parts[0])).toEqual([...CORNERS, 0, 0, 0, 0, 1, 0, 1, 0, 0]);
  });

  test('a map’s scale and offset move the coordinates, and its name may hold spaces', async () => {
    const { parts } = await withMtl('map_Kd -bm 1 -o 0.5 0.25 -s 2 4 1 2 old bricks.png', {
      '2 old bricks.png': FILES['maps/brick.png'],
    });
    expect(atCorners(parts[0], 'uvs', 2).slice(0, 2)).toEqual([0.25 * 2 + 0.5, 1 - (0.125 * 4 + 0.25)]);
  });

  test('a grey mask of its own becomes the alpha of the colour image', async () => {
    const files = { 'c.png': pngOf(1, 1, [9, 8, 7, 255]), 'm.png': pngOf(2, 1, [0, 0, 0, 255, 200, 200, 200, 255]) };
    const { parts } = await withMtl('map_Kd c.png\nmap_d m.png', files);
    expect([...parts[0].material.texture.image.data]).toEqual([9, 8, 7, 0, 9, 8, 7, 200]);
  });

  test.each([
    ['Tr 0.25', [1, 1, 1, 0.75]],
    ['Tr 1', [1, 1, 1, 1]],
    ['d 1\nTr 0.5\nKd 0', [0, 0, 0, 1]],
    ['Kd 0 0 0\nmap_Kd maps/brick.png', [1, 1, 1, 1]],
  ])('%j gives the colour that its exporter means', async (mtl, color) => {
    expect(largestDifference((await withMtl(mtl, FILES)).parts[0].material.color, color)).toBeLessThan(1e-12);
  });

  test('mtllib takes a name with spaces or a list, and maps are found beside their MTL file', async () => {
    const text = `mtllib my lib.mtl\nmtllib b.mtl sub\\c.mtl\n${THREE}vt 0 0\n${[...'abc'].map((name) => `usemtl ${name}\nf 1/1 2/1 3/1\n`).join('')}`;
    const files = {
      'my lib.mtl': 'newmtl a',
      'b.mtl': 'newmtl b',
      'sub/c.mtl': 'newmtl c\nmap_Kd t.png',
      'sub/t.png': FILES['maps/brick.png'],
    };
    const { parts, warnings } = await load('a.obj', text, files);
    expect(parts[2].material.texture.image.width).toBe(2);
    expect(warnings).toEqual([]);
  });

  test('a path of the exporter’s machine is looked for beside the model, and never shown', async () => {
    const mtl = 'map_Kd C:\\Users\\ann\\t.png';
    expect((await withMtl(mtl, { 't.png': FILES['maps/brick.png'] })).warnings).toEqual([]);
    expect((await withMtl(mtl)).warnings).toEqual([expect.stringMatching(/^Image "t.png" is missing/)]);
  });

  test('a missing MTL file is one warning, and the geometry is still read', async () => {
    const { parts, warnings } = await load('a.obj', OBJ);
    expect(parts.map((part) => part.material.name)).toEqual(['brick', 'glass']);
    expect(warnings).toEqual([expect.stringMatching(/^Material file "wall.mtl" is missing/)]);
  });

  test('a fault in an MTL file names that file and its line', async () => {
    await expect(withMtl('Kd 0,5 0,5 0,5')).rejects.toThrow(
      'a.obj: material file "a.mtl", line 2: "0,5" has a decimal comma',
    );
  });
});

test('a quick count finds the triangles of faces, and nothing in comments or other lines', () => {
  const text = 'v 1 2 3 4\n f 1 2 3\r\nF\t1/1 -2/2 3/3 4/4 # 5 6\n# f 1 2 3\nfoo 1 2 3\nf 1 2 \\\n';
  expect(['utf8', 'utf16le'].map((encoding) => leastTriangles(Buffer.from(text, encoding), 100))).toEqual([3, 3]);
});

test('a file with over 50 million triangles is refused by that count, before its first line is parsed', async () => {
  const bytes = Buffer.alloc(100_000_100, '1 ');
  bytes.write('v bad\nf ');
  await expect(load('huge.obj', bytes)).rejects.toThrow(/50,000,001 triangles, over the limit of 50,000,000/);
});
