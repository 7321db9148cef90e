// In scope: pc, app, and camera, which is the entity with the camera component.

import { type Dialect, list, planeSettings } from './dialect.js';
import { javascript } from './javascript.js';

const LIBRARY = `
const meshes = app.root.findComponents('render').flatMap((render) => render.meshInstances);
const isNamed = (mesh, name) => mesh.node.name === name;
const pointsOf = ({ mesh }, data = []) => Array.from({ length: mesh.getPositions(data) }, (_, at) => data.slice(3 * at, 3 * at + 3));
const indicesOf = ({ mesh }, data = []) => (mesh.getIndices(data) ? data : undefined);
const matrixOf = (mesh) => mesh.node.getWorldTransform().data;
const setPoints = (instance, points) => {
  const [old, mesh] = [instance.mesh, new pc.Mesh(app.graphicsDevice)];
  mesh.vertexBuffer = new pc.VertexBuffer(app.graphicsDevice, old.vertexBuffer.format, points.length, { data: old.vertexBuffer.lock().slice(0) });
  const writer = new pc.VertexIterator(mesh.vertexBuffer);
  writer.writeData(pc.SEMANTIC_POSITION, points.flat(), points.length);
  writer.end();
  Object.assign(mesh, { indexBuffer: old.indexBuffer, primitive: old.primitive, morph: old.morph });
  mesh.aabb.compute(points.flat());
  old.incRefCount(); // the two share their indices
  instance.mesh = mesh;
};
const move = (mesh, by) => {
  const node = new pc.GraphNode(mesh.node.name);
  mesh.node.addChild(node);
  node.setLocalPosition(...by);
  mesh.node = node;
};
const restyle = (mesh, settings) => { mesh.material = Object.assign(mesh.material.clone(), settings); mesh.material.update(); };
const offset = (mesh, factor, units) => restyle(mesh, { slopeDepthBias: factor, depthBias: units });
const cull = (mesh) => restyle(mesh, { cull: pc.CULLFACE_BACK });
const remove = (mesh) => { mesh.visible = false; }; // its children stay`;

// The loader numbers siblings of one name.
const edits = javascript(
  () => LIBRARY,
  ({ node }) => node?.isUnique === true,
);

export const PLAYCANVAS: Dialect = {
  ...edits,
  // Growing writes into the mesh's own vertex format, and whole numbers would lose it.
  canEdit: (edit) => edits.canEdit(edit) && (edit.kind !== 'grow' || edit.part.object.mesh.grid === undefined),
  settings: {
    ...planeSettings((plane, distance) => `camera.camera.${plane}Clip = ${distance};`),
    pivot: ({ near }) => [
      `camera.camera.nearClip = ${near};`,
      `camera.translate(camera.forward.clone().mulScalar(${-near})); // again whenever your controls place the camera`,
    ],
    recentre: ({ by }) => [`for (const root of app.root.children) root.translate(${list(by)});`],
  },
};
