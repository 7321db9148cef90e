import * as pc from 'playcanvas';
import { GAP, has, STEP } from './options.js';

const app = new pc.Application(document.querySelector('canvas'), { graphicsDeviceOptions: { antialias: false } });
app.scene.ambientLight = new pc.Color(0.5, 0.5, 0.5);
function add(component, settings) {
  const entity = new pc.Entity();
  entity.addComponent(component, settings);
  app.root.addChild(entity);
  return entity;
}
const camera = add('camera', { nearClip: 0.5, farClip: 200, fov: 55, clearColor: new pc.Color(0.2, 0.2, 0.2) });
add('light', { castShadows: has('effects'), shadowResolution: 128 }).setEulerAngles(60, 10, 0);
if (has('effects')) new pc.CameraFrame(app, camera.camera).update();
for (const [width, height, z, color] of [
  [8, 6, 0, pc.Color.BLUE],
  [3.4, 2.2, GAP, pc.Color.RED],
]) {
  const material = Object.assign(new pc.StandardMaterial(), { diffuse: color });
  material.update();
  const plane = add('render', { type: 'plane', material });
  plane.setLocalScale(width, 1, height);
  plane.setEulerAngles(90, 0, 0);
  plane.setPosition(0, 0, z);
}

app.autoRender = false;
window.nudge = (step) => {
  camera.setPosition(4, 2, 7 + step * STEP);
  camera.lookAt(0, 0, 0);
  app.renderNextFrame = true;
  return new Promise((resolve) => app.once('postrender', () => resolve()));
};
app.start();
for (let frame = 0; frame < 5; frame++) await window.nudge(0);
window.ready = true;
