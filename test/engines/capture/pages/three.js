import * as THREE from 'three';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { SSAOPass } from 'three/addons/postprocessing/SSAOPass.js';
import { GAP, has, STEP } from './options.js';

const renderer = new THREE.WebGLRenderer({
  canvas: document.querySelector('canvas'),
  antialias: has('multisample'),
  logarithmicDepthBuffer: has('logarithmic'),
  reversedDepthBuffer: has('reversed'),
});
renderer.shadowMap.enabled = has('shadows');
const scene = new THREE.Scene();
scene.background = new THREE.Color('#333');
const camera = new THREE.PerspectiveCamera(55, 1.5, 0.5, 200);
const sun = new THREE.DirectionalLight('white', 2);
sun.position.set(1, 3, 5);
sun.castShadow = true;
scene.add(sun, new THREE.AmbientLight('white', 1));

const paint = (color, more) => new THREE.MeshLambertMaterial({ color, ...more });
function add(name, mesh, ...position) {
  Object.assign(mesh, { name, castShadow: true, receiveShadow: true, frustumCulled: false }).position.set(...position);
  scene.add(mesh);
  return mesh;
}

const wallShape = new THREE.PlaneGeometry(8, 6);
const shape = new THREE.PlaneGeometry(3.4, 2.2, 2, 2);
const { count } = shape.attributes.position;
const red = paint('red');
const lift = (z) => new THREE.Matrix4().makeTranslation(0, 0, z);
if (has('instanced')) {
  const both = add('panels', new THREE.InstancedMesh(wallShape, paint('white'), 2), 0, 0, 0);
  both.setMatrixAt(1, lift(GAP).scale(new THREE.Vector3(0.43, 0.37, 1)));
  ['blue', 'red'].map((color, at) => both.setColorAt(at, new THREE.Color(color)));
} else if (has('batched')) {
  const both = add('panels', new THREE.BatchedMesh(2, 20, 40, paint('white')), 0, 0, 0);
  const ids = [wallShape, shape].map((own) => both.addInstance(both.addGeometry(own)));
  both.setMatrixAt(ids[1], lift(GAP));
  ['blue', 'red'].map((color, at) => both.setColorAt(ids[at], new THREE.Color(color)));
} else {
  add('wall', new THREE.Mesh(wallShape, paint('blue')), 0, 0, 0);
  if (has('skinned')) {
    shape.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(new Uint16Array(4 * count), 4));
    shape.setAttribute(
      'skinWeight',
      new THREE.Float32BufferAttribute(
        new Float32Array(4 * count).map((_, at) => +(at % 4 === 0)),
        4,
      ),
    );
    const [sign, bone] = [add('sign', new THREE.SkinnedMesh(shape, red), 0, 0, 1), new THREE.Bone()];
    sign.add(bone).bind(new THREE.Skeleton([bone]));
    bone.position.z = GAP - 1;
  } else if (has('displaced')) {
    red.onBeforeCompile = (shader) => {
      shader.vertexShader = shader.vertexShader.replace(
        '#include <begin_vertex>',
        'vec3 transformed = position - normal;',
      );
    };
    add('sign', new THREE.Mesh(shape, red), 0, 0, GAP + 1);
  } else add('sign', new THREE.Mesh(shape, red), 0, 0, GAP);
}

if (has('cutOut')) {
  // One draw with a clear pane before the sign, a clear one in the wall's plane, and a solid one behind it all.
  const map = new THREE.DataTexture(Uint8Array.of(0, 255, 0, 0, 0, 255, 0, 255), 2, 1);
  map.needsUpdate = true;
  const panes = [
    [1, 0.25],
    [0, 0.25],
    [-1, 0.75],
  ];
  const corners = [
    [-3, -2],
    [3, -2],
    [3, 2],
    [-3, -2],
    [3, 2],
    [-3, 2],
  ];
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute(
    'position',
    new THREE.Float32BufferAttribute(
      panes.flatMap(([z]) => corners.flatMap((xy) => [...xy, z])),
      3,
    ),
  );
  geometry.setAttribute(
    'uv',
    new THREE.Float32BufferAttribute(
      panes.flatMap(([, u]) => corners.flatMap(() => [u, 0.5])),
      2,
    ),
  );
  add('leaves', new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ map, alphaTest: 0.5 })), 0, 0, 0);
}
if (has('mirror'))
  add('mirror', new Reflector(new THREE.PlaneGeometry(1.5, 1.5), { textureWidth: 64, textureHeight: 64 }), -3, 2, 0.5);

// A scene that always fights. Only a split screen shows it.
const unseen = new THREE.Scene().add(new THREE.Mesh(wallShape, paint('red')), new THREE.Mesh(shape, paint('green')));
unseen.add(new THREE.AmbientLight('white', 3));
const picking = new THREE.WebGLRenderTarget(240, 160);
function pick() {
  renderer.setRenderTarget(picking);
  renderer.render(unseen, camera);
  renderer.setRenderTarget(null);
}

const composer = has('post') && new EffectComposer(renderer);
if (composer) {
  const occlusion = new SSAOPass(scene, camera, 240, 160, 4);
  for (const pass of [new RenderPass(scene, camera), occlusion, new OutputPass()]) composer.addPass(pass);
}

window.nudge = (step) => {
  camera.position.set(4, 2, 7 + step * STEP);
  camera.lookAt(0, 0, 0);
  if (has('picking')) pick();
  if (has('split')) {
    renderer.setScissorTest(true);
    [scene, unseen].forEach((own, half) => {
      renderer.setViewport(120 * half, 40, 120, 80);
      renderer.setScissor(120 * half, 40, 120, 80);
      renderer.render(own, camera);
    });
  } else if (composer) composer.render();
  else renderer.render(scene, camera);
};
window.nudge(0);
if (has('loop'))
  renderer.setAnimationLoop(() => {
    renderer.render(scene, camera);
    window.drawn = renderer.info.render.frame;
  });
setTimeout(() => {
  if (has('picking')) pick();
  window.ready = true;
}, 100);
