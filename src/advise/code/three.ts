// In scope: THREE, scene, camera and renderer.

import type { Scene } from '../../formats/scene-file/scene.js';
import { block, type Dialect, type Lines, list, planeSettings } from './dialect.js';
import { javascript } from './javascript.js';
import { partsOf } from './parts.js';

/** The loader rewrites a name, but keeps the file's in userData. A node with several primitives becomes a group. */
const LIBRARY = `
const meshes = scene.getObjectsByProperty('isMesh', true);
const isNamed = (mesh, name) => (mesh.userData.name ?? mesh.parent?.userData.name ?? mesh.name) === name;
const pointsOf = ({ geometry: { attributes: { position: all } } }) => Array.from({ length: all?.count ?? 0 }, (_, at) => [all.getX(at), all.getY(at), all.getZ(at)]);
const indicesOf = (mesh) => mesh.geometry.index?.array;
const matrixOf = (mesh) => { mesh.updateWorldMatrix(true, false); return mesh.matrixWorld.elements; };
const setPoints = (mesh, points) => {
  mesh.geometry = mesh.geometry.clone().setAttribute('position', new THREE.Float32BufferAttribute(points.flat(), 3));
  mesh.geometry.boundingBox = mesh.geometry.boundingSphere = null;
};
const copyOf = (old, settings) => Object.assign(old.clone(), { onBeforeCompile: old.onBeforeCompile, customProgramCacheKey: old.customProgramCacheKey }, settings);
const restyle = (mesh, settings) => { mesh.material = Array.isArray(mesh.material) ? mesh.material.map((old) => copyOf(old, settings)) : copyOf(mesh.material, settings); };
const offset = (mesh, factor, units) => restyle(mesh, { polygonOffset: true, polygonOffsetFactor: factor, polygonOffsetUnits: units });
const cull = (mesh) => restyle(mesh, { side: THREE.FrontSide });
const remove = (mesh) => mesh.layers.disableAll(); // its children stay`;

/** For a scene that was read group by group. Each group stands in as a mesh, whose name is its mesh's and its number. */
const BY_GROUP = `
const meshes = scene.getObjectsByProperty('isMesh', true).flatMap((whole) =>
  Array.isArray(whole.material) ? whole.geometry.groups.map((_, group) => Object.assign(Object.create(whole), { whole, group })) : whole);
const isNamed = (mesh, name) => name === mesh.name + '/' + (mesh.group ?? 0) || (!mesh.whole && name === mesh.name);
const indicesOf = (mesh) => {
  const { start = 0, count = Infinity } = mesh.geometry.groups[mesh.group] ?? {};
  return (mesh.geometry.index?.array ?? [...pointsOf(mesh).keys()]).slice(start, start + count);
};
const ownGroup = ({ whole, group }) => (whole.geometry = whole.geometry.clone()).groups[group];
const restyle = (mesh, settings) => {
  if (!mesh.whole) return (mesh.material = copyOf(mesh.material, settings));
  const group = ownGroup(mesh); // other groups may share its material
  mesh.whole.material = [...mesh.material, copyOf(mesh.material[group.materialIndex], settings)];
  group.materialIndex = mesh.material.length - 1;
};
const remove = (mesh) => (mesh.whole ? (ownGroup(mesh).count = 0) : mesh.layers.disableAll()); // its children stay`;

const libraryOf = (scene: Scene): string =>
  [...partsOf(scene).values()].some(({ inEngine }) => inEngine?.name || inEngine?.group !== undefined)
    ? BY_GROUP + LIBRARY
    : LIBRARY;

const DEPTH_TYPES: Record<string, string | undefined> = { uint24: 'UnsignedIntType', float32: 'FloatType' };

/** The canvas has the depth buffer that the browser gave it, so another needs a render target. */
function throughTarget(format: string): Lines | undefined {
  if (!DEPTH_TYPES[format]) return undefined;
  return block(`
{
  // Draws each frame into a target with this depth buffer, and copies it to the canvas.
  const depthTexture = new THREE.DepthTexture(1, 1, THREE.${DEPTH_TYPES[format]});
  const samples = renderer.getContextAttributes().antialias ? 4 : 0;
  const target = new THREE.WebGLRenderTarget(1, 1, { type: THREE.HalfFloatType, depthTexture, samples });
  const copier = new THREE.MeshBasicMaterial({ map: target.texture, depthTest: false, transparent: true, blending: THREE.NoBlending });
  const [copy, flat] = [new THREE.Mesh(new THREE.PlaneGeometry(2, 2), copier), new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1)];
  const render = renderer.render.bind(renderer);
  renderer.render = (what, through) => {
    if (renderer.getRenderTarget()) return render(what, through);
    target.setSize(renderer.domElement.width, renderer.domElement.height);
    renderer.setRenderTarget(target);
    render(what, through);
    renderer.setRenderTarget(null);
    render(copy, flat);
  };
}`);
}

const LOGARITHMIC = block(`
// For materials that are added later too, pass logarithmicDepthBuffer: true to the WebGLRenderer instead.
renderer.capabilities.logarithmicDepthBuffer = true;
scene.traverse((object) => {
  for (const material of [object.material ?? []].flat()) {
    material.defines = { ...material.defines, USE_LOGARITHMIC_DEPTH_BUFFER: '', USE_LOGDEPTHBUF: '' };
    material.needsUpdate = true;
  }
});`);

const REVERSED = block(`
// As reversedDepthBuffer: true does in the WebGLRenderer's options.
if (!renderer.extensions.has('EXT_clip_control')) throw new Error('reversed depth needs EXT_clip_control');
renderer.capabilities.reversedDepthBuffer = true;
renderer.state.buffers.depth.setReversed(true);`);

/** A renderer that was made with one of its depth options cannot be given the other. */
const hasPlainRenderer = ({ strategy }: Scene): boolean => !['logarithmic', 'reversed'].includes(strategy.name);

const setPlane = (plane: string, distance: number): string =>
  `camera.${plane} = ${distance}; camera.updateProjectionMatrix();`;

export const THREE: Dialect = {
  settings: {
    ...planeSettings(setPlane),
    pivot: ({ near }) => [
      setPlane('near', near),
      `camera.translateZ(${near}); // again whenever your controls place the camera`,
    ],
    format: ({ format }) => throughTarget(format),
    reversed: ({ format }, scene) =>
      hasPlainRenderer(scene) ? [...REVERSED, ...((format === 'float32' && throughTarget(format)) || [])] : undefined,
    logarithmic: (_, scene) => (hasPlainRenderer(scene) ? LOGARITHMIC : undefined),
    'per-pixel': ({ strategy }) => (strategy === 'logarithmic' ? LOGARITHMIC : undefined),
    recentre: ({ by }) =>
      block(`
{
  // Each tree moves once, with the camera on its rig. Add the same to the target of your controls.
  const rootOf = (object) => (object.parent ? rootOf(object.parent) : object);
  const roots = new Set([rootOf(scene), rootOf(camera)]);
  scene.traverse((object) => object.isLight && object.target && roots.add(rootOf(object.target)));
  for (const root of roots) { root.position.add(new THREE.Vector3(${list(by)})); root.updateMatrix(); root.updateMatrixWorld(true); }
}`),
  },
  ...javascript(libraryOf),
};
