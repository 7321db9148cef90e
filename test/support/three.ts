import * as THREE from 'three';
import { fromThree } from '../../src/three.js';

export const basic = (settings = {}) => new THREE.MeshBasicMaterial(settings);

export function card(name, z = -5, material = basic(), geometry = new THREE.PlaneGeometry(2, 2)) {
  const mesh = Object.assign(new THREE.Mesh(geometry, material), { name });
  mesh.position.z = z;
  return mesh;
}

export const lens = () => new THREE.PerspectiveCamera(50, 2, 0.1, 2000);
export const read = (objects, options = {}, camera = lens()) =>
  fromThree(new THREE.Scene().add(...objects), camera, options);
export const names = (scene) => scene.objects.map(({ name }) => name);
