import { expect, test } from 'vitest';
import { createScene, fix, PIXEL, render } from '../../src/index.js';
import { MARKS, ringsOf } from '../../src/picture/marked.js';
import { pixelOf, screenOutlineOf } from '../../src/picture/project.js';
import { shortened } from '../../src/picture/sheet.js';
import { widerCamera } from '../../src/picture/spot-camera.js';
import { scanPicture, spotPicture, worstSpots } from '../../src/picture/spots.js';
import { studioImage } from '../../src/picture/studio.js';
import { Renderer } from '../../src/render/pipeline/renderer.js';
import { viewOf } from '../../src/render/raster/view.js';
import { summarize } from '../../src/render/report/summary.js';
import { scanScene } from '../../src/scan/scan.js';
import { summarizeScan } from '../../src/scan/summary.js';
import { folderWith } from '../support/cli.js';
import { box, inverted, loadModel, modelOf, posterOnWall, RED, upright } from '../support/models.js';

const renderer = new Renderer();
const colorAt = ({ width, data }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];

function countOf(image, color, [left, top, right, bottom] = [0, 0, image.width, image.height]) {
  let count = 0;
  for (let y = top; y < bottom; y++)
    for (let x = left; x < right; x++) count += +(`${colorAt(image, x, y)}` === `${color}`);
  return count;
}

/** Ten pixels to a unit, with the origin at the corner of pixel (160, 90). Each patch lies in the wall's plane. */
const wallWith = (...patches) =>
  createScene({
    size: [320, 180],
    camera: { position: [0, 0, 10], target: [0, 0, 0], height: 18 },
    objects: [
      { name: 'wall', shape: 'plane', size: [30, 16], color: '#808080' },
      ...patches.map(([name, x, side]) => ({
        name,
        shape: 'plane',
        size: side,
        position: [x, 0, 0],
        color: '#204080',
      })),
    ],
  });

test('rings are numbered as the text is, and each goes round its own pair', () => {
  const frame = renderer.analyse(wallWith(['speck', -8, 0.2], ['sign', 5, 2]));
  expect(summarize(frame.report).slice(2)).toEqual([
    expect.stringMatching(/^ {2}1\. .*sign/),
    expect.stringMatching(/^ {2}2\. .*speck/),
  ]);
  const [first, second] = ringsOf(frame, frame.report.pairs);
  expect([first, second]).toMatchObject([
    { number: 1, centre: [209, 89] },
    { number: 2, centre: [79, 89] },
  ]);
  expect(first.radius).toBeGreaterThan(10 * Math.SQRT2);
});

test('a fault of four pixels is marked in place, ringed, and magnified eight times under the picture', () => {
  const { image, flags } = render(wallWith(['speck', -8, 0.2]), { view: 'marked' });
  const { color } = MARKS.fighting;
  expect(flags.filter((own) => own & PIXEL.fighting)).toHaveLength(4);
  expect(countOf(image, color, [77, 87, 83, 93])).toBe(4);
  expect(colorAt(image, 79 - 7, 89)).toEqual(color);
  // The middle of the first inset.
  expect(countOf(image, color, [60, 220, 140, 290])).toBe(4 * 8 * 8);
});

test('a clean view has no mark, and a dark background gives way to a light one', () => {
  const { image } = render(wallWith(), { view: 'marked' });
  for (const { color } of Object.values(MARKS)) expect(countOf(image, color)).toBe(0);
  expect(Math.min(...colorAt(image, 0, 0))).toBeGreaterThan(180);
});

test('a dark surface is lit in its own hue, and one that gives off light shows it', async () => {
  const middleOf = async (part) => {
    const scene = await loadModel([{ positions: upright(0, 0, 0, 1, 1), ...part }], { size: [40, 40] });
    const frame = renderer.analyse(scene);
    return [colorAt(studioImage(frame), 20, 20), colorAt(render(scene).image, 20, 20)];
  };
  const [[red, green], [plainRed]] = await middleOf({ color: [0.05, 0, 0, 1] });
  expect(red).toBeGreaterThan(1.4 * plainRed);
  expect(red).toBeGreaterThan(2 * green);
  const [glowing] = await middleOf({ color: [0, 0, 0, 1], material: { emissiveFactor: [0, 1, 0] } });
  expect(glowing[1]).toBe(255);
});

const ROOM = [
  { name: 'outside', positions: box([-0.2, -0.2, -0.2], [4.2, 3.2, 4.2]) },
  { name: 'room', positions: inverted(box([0, 0, 0], [4, 3, 4])) },
  { name: 'poster', positions: upright(1.5, 1, 0, 0.4, 0.4), color: RED },
];

test('a spot indoors is pictured from further back than its own camera, and from inside its room', async () => {
  const scene = await loadModel(ROOM, { size: [240, 160] });
  const scan = scanScene(scene);
  const [found] = scan.found;
  const { position } = widerCamera(scan.findings, found);
  expect(position[2]).toBeGreaterThan(found.spot.camera.position[2]);
  expect(position.every((value, axis) => value > 0 && value < [4, 3, 4][axis])).toBe(true);
  expect(countOf(spotPicture(renderer, scene, scan, found), MARKS.fighting.color, [0, 0, 240, 160])).toBeGreaterThan(
    500,
  );
  // The close-up shows what the whole model hides.
  const picture = scanPicture(renderer, scene, scan, [found]);
  expect(countOf(picture, MARKS.fighting.color, [50, 200, 230, 320])).toBeGreaterThan(300);
});

test.each([
  ['plain', 0.2],
  ['slight', 0.02],
])("a scan's picture has the %s faults that its text lists", async (grade, side) => {
  const posters = Array.from({ length: 12 }, (_, at) => ({
    positions: upright(0.3 * at, 1, 0, side, side),
    color: RED,
  }));
  const scan = scanScene(await loadModel([posterOnWall()[0], ...posters]));
  const numbers = summarizeScan(scan.report, () => 'face').flatMap((line) => /^ {2}(\d+)\./.exec(line)?.[1] ?? []);
  expect(scan.report.spots[0].grade).toBe(grade);
  expect(worstSpots(scan).map(({ spot }) => String(spot.fault))).toEqual(numbers);
});

test("fix's picture has marks before, and none after", async () => {
  const { picture } = await fix(`${folderWith({ 'm.glb': modelOf(posterOnWall()).glb() })}/m.glb`);
  const half = picture.width >> 1;
  expect(countOf(picture, MARKS.fighting.color, [0, 80, half, picture.height])).toBeGreaterThan(1000);
  expect(countOf(picture, MARKS.fighting.color, [half, 80, picture.width, picture.height])).toBe(0);
});

test('a polygon that runs behind the eye is cut at the near plane', () => {
  const view = viewOf({ position: [0, 0, 0], target: [0, 0, -1], up: [0, 1, 0], fov: 90 }, [100, 100]);
  const floor = [
    [0, -1, -4],
    [0, -1, 4],
    [2, -1, -4],
  ];
  const expected = [
    [49.5, 62],
    [49.5, 74.5],
    [87, 74.5],
    [74.5, 62],
  ];
  expect(screenOutlineOf(view, floor, 2)).toEqual(expected.map((point) => point.map((value) => expect.closeTo(value))));
  expect(pixelOf(view, [0, 0, 4])).toBeUndefined();
});

test('a long name keeps both its ends', () => {
  expect(['wall', 'Building_North_wall_12'].map((name) => shortened(name, 10))).toEqual(['wall', 'Buil..l_12']);
});
