import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { PassPostProcess } from '@babylonjs/core/PostProcesses/passPostProcess.js';
import { Scene } from '@babylonjs/core/scene.js';
import { GAP, has, STEP } from './options.js';

const engine = new Engine(document.querySelector('canvas'), false);
engine.useReverseDepthBuffer = has('reversed');
const scene = new Scene(engine);
const camera = Object.assign(new FreeCamera('camera', new Vector3(), scene), { minZ: 0.5, maxZ: 200, fov: 1 });
const sun = new DirectionalLight('sun', new Vector3(-0.2, -0.5, 1), scene);
const shadows = has('effects') && new ShadowGenerator(128, sun);
if (has('effects')) new PassPostProcess('copy', 1, camera);

for (const [name, width, height, z, color] of [
  ['wall', 8, 6, 0, Color3.Blue()],
  ['sign', 3.4, 2.2, -GAP, Color3.Red()],
]) {
  const mesh = CreatePlane(name, { width, height }, scene);
  mesh.position.z = z;
  mesh.material = Object.assign(new StandardMaterial(name, scene), {
    diffuseColor: color,
    emissiveColor: color.scale(0.5),
    specularColor: Color3.Black(),
    useLogarithmicDepth: has('logarithmic'),
    needDepthPrePass: has('effects'),
  });
  mesh.receiveShadows = name === 'wall';
  if (shadows && name === 'sign') shadows.addShadowCaster(mesh);
}

window.nudge = (step) => {
  camera.position.set(4, 2, -7 - step * STEP);
  camera.setTarget(Vector3.Zero());
  engine.beginFrame();
  scene.render();
  engine.endFrame();
};
await scene.whenReadyAsync();
// Some shaders are compiled only once a frame has asked for them.
for (let frame = 0; frame < 20; frame++) {
  await new Promise(requestAnimationFrame);
  window.nudge(0);
}
window.ready = true;
