// What the pages share. It runs in the browser.

import * as THREE from 'three';

export const SIZE = 128;

export async function rendererOf(kind, settings = {}) {
  const { WebGPURenderer } = kind === 'webgl' ? {} : await import('three/webgpu');
  const renderer = new (WebGPURenderer ?? THREE.WebGLRenderer)(settings);
  await renderer.init?.();
  if (kind === 'webgpu' && !renderer.backend.isWebGPUBackend) throw new Error('the browser has no WebGPU');
  renderer.setSize(SIZE, SIZE);
  return renderer;
}

/** RGBA in rows from the top, over black. */
export function draw(renderer, scene, camera) {
  renderer.render(scene, camera);
  const copy = new OffscreenCanvas(SIZE, SIZE).getContext('2d');
  copy.drawImage(renderer.domElement, 0, 0);
  return [...copy.getImageData(0, 0, SIZE, SIZE).data];
}

export const basic = (settings) => new THREE.MeshBasicMaterial(settings);

export function card(name, material, size = 2, segments = 1) {
  return Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(size, size, segments, segments), material), { name });
}

export function stage(...objects) {
  const camera = new THREE.PerspectiveCamera(40, 1, 0.1, 100);
  camera.position.set(1.3, 0.9, 3.1);
  camera.lookAt(0, 0, 0);
  return { scene: Object.assign(new THREE.Scene(), { background: new THREE.Color('black') }).add(...objects), camera };
}

/** A red disc towards the top left and a yellow bar at the bottom right, so that no flip or turn leaves it alike. */
export function badge(canvas = document.createElement('canvas')) {
  const context = Object.assign(canvas, { width: 64, height: 64 }).getContext('2d');
  context.fillStyle = '#d02020';
  context.arc(24, 22, 18, 0, 7);
  context.fill();
  context.fillStyle = '#e0c040';
  context.fillRect(36, 46, 26, 12);
  return canvas;
}

export const srgb = (texture) => Object.assign(texture, { colorSpace: THREE.SRGBColorSpace, needsUpdate: true });
