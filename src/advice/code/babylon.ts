// In scope: BABYLON, scene and camera.

import type { Scene } from '../../load/scene.js';
import { block, type Dialect, list, mirrored, mirrorOf, planeSettings } from './dialect.js';
import { javascriptEdits } from './javascript.js';

const LOGARITHMIC = ['for (const material of scene.materials) material.useLogarithmicDepth = true;'];

/** Defines `mirror`, which multiplies a vector on its way between zfight's axes and the scene's. */
const mirrorIn = (scene: Scene): string =>
  `const mirror = scene.useRightHandedSystem ? BABYLON.Vector3.One() : new BABYLON.Vector3(${list(mirrored([1, 1, 1], mirrorOf(scene)))});`;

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
    'camera-relative': () => [
      '// This can only be set as the engine is made, so put it in place of your own line.',
      'const engine = new BABYLON.Engine(canvas, true, { useLargeWorldRendering: true });',
    ],
    recentre: ({ by }, scene) =>
      block(`
for (const root of scene.rootNodes) {
  ${mirrorIn(scene)}
  // An ArcRotateCamera takes its position from its target, and follows a target mesh by itself.
  const point = root instanceof BABYLON.ArcRotateCamera ? !root.targetHost && root.target : root.position;
  if (point) point.addInPlace(new BABYLON.Vector3(${list(by)}).multiply(mirror));
}`),
  },
  ...javascriptEdits({
    meshes: 'const meshes = scene.meshes.filter((mesh) => mesh.getTotalVertices() > 0);',
    axes: mirrorIn,
    isNamed: "mesh.name === name || mesh.name.replace(/_primitive\\d+$/, '') === name",
    box: `{
  mesh.computeWorldMatrix(true);
  const { centerWorld: at, extendSizeWorld: half } = mesh.getBoundingInfo().boundingBox;
  return [...at.multiply(mirror).asArray(), ...half.scale(2).asArray()];
}`,
    local:
      'const local = (mesh, by) => BABYLON.Vector3.TransformNormal(new BABYLON.Vector3(...by).multiply(mirror), mesh.computeWorldMatrix(true).clone().invert()).asArray();',
    claim: `
// Nodes that share a mesh become instances, with one material and one geometry, so a copy stands in.
const claim = (mesh) => {
  if (!mesh.isAnInstance && !mesh.hasInstances) return mesh;
  const copy = (mesh.sourceMesh ?? mesh).clone(mesh.name, mesh, true);
  copy.position.setAll(0); copy.scaling.setAll(1); copy.rotationQuaternion = BABYLON.Quaternion.Identity();
  copy.isVisible = true; mesh.isVisible = false;
  return copy;
};`,
    shared: [
      {
        kinds: ['offset', 'cull'],
        text: `
const restyle = (mesh, settings) => {
  const material = mesh.material ?? scene.defaultMaterial;
  mesh.material = Object.assign(material.clone(material.name), settings);
};`,
      },
      {
        kinds: ['move', 'grow'],
        text: `
const reshape = (mesh, edit) => {
  const data = mesh.getVerticesData('position');
  const points = Array.from({ length: data.length / 3 }, (_, at) => [...data.slice(3 * at, 3 * at + 3)]);
  mesh.makeGeometryUnique().setVerticesData('position', edit(points).flat());
};`,
      },
    ],
    offset: 'const offset = (mesh, factor, units) => restyle(mesh, { zOffset: factor, zOffsetUnits: units });',
    cull: 'const cull = (mesh) => restyle(mesh, { backFaceCulling: true });',
    move: 'const move = (mesh, by) => reshape(mesh, (points) => points.map((point) => point.map((value, axis) => value + by[axis])));',
    grow: 'const grow = (mesh, by, scale) => reshape(mesh, (points) => grown(points, mesh.isUnIndexed ? undefined : mesh.getIndices(), by, scale));',
    remove: 'const remove = (mesh) => { mesh.isVisible = false; }; // its children stay',
  }),
};
