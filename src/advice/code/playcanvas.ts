// In scope: pc, app, and camera, which is the entity with the camera component.

import { type Dialect, list, planeSettings } from './dialect.js';
import { javascriptEdits } from './javascript.js';

const edits = javascriptEdits({
  meshes: "const meshes = app.root.findComponents('render').flatMap((render) => render.meshInstances);",
  isNamed: 'mesh.node.name === name',
  // The loader numbers siblings of one name.
  keepsName: ({ node }) => node?.isUnique ?? true,
  box: '[...mesh.aabb.center.toArray(), ...mesh.aabb.halfExtents.toArray().map((half) => 2 * half)]',
  local:
    'const local = (mesh, by) => mesh.node.getWorldTransform().clone().invert().transformVector(new pc.Vec3(by)).toArray();',
  shared: [
    {
      kinds: ['offset', 'cull'],
      text: 'const restyle = (mesh, settings) => { mesh.material = Object.assign(mesh.material.clone(), settings); mesh.material.update(); };',
    },
  ],
  offset: 'const offset = (mesh, factor, units) => restyle(mesh, { slopeDepthBias: factor, depthBias: units });',
  cull: 'const cull = (mesh) => restyle(mesh, { cull: pc.CULLFACE_BACK });',
  move: `
const move = (mesh, by) => {
  const node = new pc.GraphNode(mesh.node.name);
  mesh.node.addChild(node);
  node.setLocalPosition(...by);
  mesh.node = node;
};`,
  grow: `
const grow = (instance, by, scale) => {
  const [old, mesh, data, indices] = [instance.mesh, new pc.Mesh(app.graphicsDevice), [], []];
  const count = old.getPositions(data);
  const points = Array.from({ length: count }, (_, at) => data.slice(3 * at, 3 * at + 3));
  const positions = grown(points, old.getIndices(indices) ? indices : undefined, by, scale).flat();
  mesh.vertexBuffer = new pc.VertexBuffer(app.graphicsDevice, old.vertexBuffer.format, count, { data: old.vertexBuffer.lock().slice(0) });
  const writer = new pc.VertexIterator(mesh.vertexBuffer);
  writer.writeData(pc.SEMANTIC_POSITION, positions, count);
  writer.end();
  Object.assign(mesh, { indexBuffer: old.indexBuffer, primitive: old.primitive, morph: old.morph });
  mesh.aabb.compute(positions);
  old.incRefCount(); // the two share their indices
  instance.mesh = mesh;
};`,
  remove: 'const remove = (mesh) => { mesh.visible = false; }; // its children stay',
});

export const PLAYCANVAS: Dialect = {
  ...edits,
  // Growing writes into the mesh's own vertex format, and whole numbers would lose it.
  canEdit: (part, edit) => edits.canEdit(part, edit) && (edit.kind !== 'grow' || part.object.mesh.grid === undefined),
  settings: {
    ...planeSettings((plane, distance) => `camera.camera.${plane}Clip = ${distance};`),
    pivot: ({ near }) => [
      `camera.camera.nearClip = ${near};`,
      `camera.translate(camera.forward.clone().mulScalar(${-near})); // again whenever your controls place the camera`,
    ],
    recentre: ({ by }) => [`for (const root of app.root.children) root.translate(${list(by)});`],
  },
};
