import { PerspectiveCamera, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { closeUp, orbit, pan, zoom } from '../../src/viewer/orbit.js';

const sceneWith = (camera) => createScene({ size: [200, 100], camera, objects: [{ shape: 'box' }] });
const AHEAD = { position: [0, 0, 10], target: [0, 0, 0], fov: 90 };

test('a quarter orbit to the right ends on the x axis, at the same distance', () => {
  expect(orbit(sceneWith(AHEAD), 10, 90, 0)).toEqual({ position: [10, 0, 0], target: [0, 0, 0] });
});

test("an orbit turns about the camera's own up", () => {
  const scene = sceneWith({ position: [0, -10, 0], target: [0, 0, 0], up: [0, 0, 1] });
  expect(orbit(scene, 10, 90, 0).position).toEqual([10, 0, 0]);
});

test('an orbit stops a degree short of the pole, and can leave it', () => {
  expect(orbit(sceneWith(AHEAD), 10, 0, 200).position[2]).toBeCloseTo(10 * Math.sin(Math.PI / 180), 3);
  const above = sceneWith({ position: [0, 10, 0], target: [0, 0, 0] });
  expect(orbit(above, 10, 0, -90).position).toEqual([0, 0, 10]);
});

test('a target that only gives a direction moves out to what is in view', () => {
  const scene = sceneWith({ position: [0, 0, 0], target: [0, 0, -1] });
  expect(zoom(scene, 500, 0.5)).toEqual({ position: [0, 0, -250], target: [0, 0, -500] });
});

test('a pan of half the picture moves by the distance times tan(fov / 2)', () => {
  expect(pan(sceneWith(AHEAD), 10, 0, 0.5)).toEqual({ position: [0, 10, 10], target: [0, 10, 0] });
});

test('a close-up aims at the point that three.js unprojects, from the same place', () => {
  const camera = new PerspectiveCamera(40, 2);
  camera.position.set(3, 4, 10);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  const ray = new Vector3(150.5 / 100 - 1, 1 - 20.5 / 50, 0).applyMatrix4(camera.projectionMatrixInverse);
  const point = camera.localToWorld(ray.multiplyScalar(-7 / ray.z)).toArray();

  const move = closeUp(sceneWith({ position: [3, 4, 10], target: [0, 0, 0], fov: 40 }), [150, 20], 7, 0.5, 1);
  expect(move.position).toEqual([3, 4, 10]);
  expect(move.target).toEqual(point.map((value) => expect.closeTo(value, 3)));
  expect(Math.tan((move.fov * Math.PI) / 360)).toBeCloseTo(0.5 * Math.tan((40 * Math.PI) / 360), 3);
});
