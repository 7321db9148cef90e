// In scope: BABYLON, scene and camera.

import type { Scene } from '../../formats/scene-file/scene.js';
import { block, type Dialect, list, mirrored, planeSettings } from './dialect.js';
import { javascript } from './javascript.js';

const LOGARITHMIC = ['for (const material of scene.materials) material.useLogarithmicDepth = true;'];

/** It multiplies a vector on its way between zfight's axes and the scene's. */
const mirrorIn = (scene: Scene): string =>
  `const mirror = scene.useRightHandedSystem ? [1, 1, 1] : [${list(mirrored([1, 1, 1], scene))}];`;

const libraryOf = (scene: Scene): string => `
const meshes = scene.meshes.filter((mesh) => mesh.getTotalVertices() > 0);
${mirrorIn(scene)}
const isNamed = (mesh, name) => mesh.name === name || mesh.name.replace(/_primitive\\d+$/, '') === name;
const pointsOf = (mesh) => {
  const data = mesh.getVerticesData('position');
  return Array.from({ length: data.length / 3 }, (_, at) => [...data.slice(3 * at, 3 * at + 3)]);
};
const indicesOf = (mesh) => (mesh.isUnIndexed ? undefined : mesh.getIndices());
const matrixOf = (mesh) => Array.from(mesh.computeWorldMatrix(true).m, (value, at) => value * (mirror[at % 4] ?? 1));
const claim = (mesh) => {
  // Nodes that share their geometry become instances, with one material, so a copy stands in.
  if (!mesh.isAnInstance && !mesh.hasInstances) return mesh;
  const copy = (mesh.sourceMesh ?? mesh).clone(mesh.name, mesh, true);
  copy.position.setAll(0); copy.scaling.setAll(1); copy.rotationQuaternion = BABYLON.Quaternion.Identity();
  copy.isVisible = true; mesh.isVisible = false;
  return (meshes[meshes.indexOf(mesh)] = copy);
};
const setPoints = (mesh, points) => claim(mesh).makeGeometryUnique().setVerticesData('position', points.flat());
const restyle = (mesh, settings) => {
  const material = mesh.material ?? scene.defaultMaterial;
  claim(mesh).material = Object.assign(material.clone(material.name), settings);
};
const offset = (mesh, factor, units) => restyle(mesh, { zOffset: factor, zOffsetUnits: units });
const cull = (mesh) => restyle(mesh, { backFaceCulling: true });
const remove = (mesh) => { mesh.isVisible = false; }; // its children stay`;

export const BABYLON: Dialect = {
  settings: {
    ...planeSettings((plane, distance) => `camera.${plane === 'near' ? 'minZ' : 'maxZ'} = ${distance};`),
    pivot: ({ near }) => [
      `camera.minZ = ${near};`,
      `if (camera instanceof BABYLON.ArcRotateCamera) camera.radius += ${near};`,
      `else camera.position.subtractInPlace(camera.getTarget().subtract(camera.position).normalize().scale(${near}));`,
    ],
    logarithmic: () => LOGARITHMIC,
    'per-pixel': ({ strategy }) => (strategy === 'logarithmic' ? LOGARITHMIC : undefined),
    'camera-relative': () => 'Where you make the engine, add useLargeWorldRendering: true to its options.',
    recentre: ({ by }, scene) =>
      block(`
for (const root of scene.rootNodes) {
  ${mirrorIn(scene)}
  // An ArcRotateCamera takes its position from its target, and follows a target mesh by itself.
  const point = root instanceof BABYLON.ArcRotateCamera ? !root.targetHost && root.target : root.position;
  if (point) point.addInPlace(new BABYLON.Vector3(${list(by)}).multiplyByFloats(...mirror));
}`),
  },
  ...javascript(libraryOf),
};
