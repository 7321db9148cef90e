import * as THREE from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';

let renderer;

window.openScene = async ({ url, size: [width, height], view }) => {
  renderer?.forceContextLoss();
  renderer = new THREE.WebGLRenderer();
  renderer.setSize(width, height);
  const scene = new THREE.Scene().add((await new GLTFLoader().loadAsync(url)).scene);
  const [x, y] = [(view.height * width) / height / 2, view.height / 2];
  const camera = view.height
    ? new THREE.OrthographicCamera(-x, x, y, -y, view.near, view.far)
    : new THREE.PerspectiveCamera(view.fov, width / height, view.near, view.far);
  const rig = new THREE.Group().add(camera);
  scene.add(rig);
  rig.position.set(...view.position);
  camera.lookAt(...view.target);
  return {
    scope: { THREE, scene, camera, renderer },
    draw() {
      renderer.render(scene, camera);
      return renderer.domElement;
    },
    vertices() {
      const meshes = scene.getObjectsByProperty('isMesh', true).filter((mesh) => mesh.layers.test(camera.layers));
      return meshes.map((mesh) =>
        Array.from({ length: mesh.geometry.attributes.position.count }, (_, at) =>
          mesh.localToWorld(mesh.getVertexPosition(at, new THREE.Vector3())).toArray(),
        ),
      );
    },
  };
};
