import * as THREE from 'three';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { saveThree } from 'zfight/three';
import { badge, basic, card, draw, rendererOf, srgb, stage } from './stage.js';

/** Returns whether the page draws the same picture afterwards. */
export async function saveLevel(kind, settings) {
  const renderer = await rendererOf(kind, settings);
  const decal = card('decal', basic({ map: srgb(new THREE.CanvasTexture(badge())), alphaTest: 0.5 }), 1.3, 7);
  const { scene, camera } = stage(card('wall', basic({ color: 'grey' }), 3), decal, new THREE.AxesHelper());
  const before = draw(renderer, scene, camera);
  saveThree(scene, camera, { renderer, name: 'level' });
  return draw(renderer, scene, camera).every((byte, at) => byte === before[at]);
}

export async function saveModel(position, target) {
  const draco = new DRACOLoader().setDecoderPath('/node_modules/three/examples/jsm/libs/draco/gltf/');
  const model = await new GLTFLoader().setDRACOLoader(draco).loadAsync('/model.glb');
  const { scene } = stage(model.scene);
  const camera = new THREE.PerspectiveCamera(40, 1, 10, 5000);
  camera.position.set(...position);
  camera.lookAt(...target);
  saveThree(scene, camera, { size: [256, 256] });
}
