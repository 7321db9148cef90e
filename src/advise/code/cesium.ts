// In scope: Cesium and viewer. A model lets its user move or hide a whole node with all below it, and no more.

import { block, braced, type Dialect, list, type PartEdit, planeSettings, quoted } from './dialect.js';
import { hasOwnName, inMeshSpace, isWholeMesh } from './parts.js';

const FIND = block(`
const { primitives } = viewer.scene;
const models = Array.from({ length: primitives.length }, (_, at) => primitives.get(at)).filter((item) => item instanceof Cesium.Model && item.ready);
const nodes = (name) => {
  const found = models.flatMap((model) => model.getNode(name) ?? []);
  if (found.length === 0) throw new Error(\`no model that is ready has the node \${name}\`);
  return found;
};`);

function lineOf(edit: PartEdit): string {
  const each = `for (const node of nodes(${quoted(edit.part.name)}))`;
  if (edit.kind !== 'move') return `${each} node.show = false;`;
  return `${each} node.matrix = Cesium.Matrix4.multiplyByTranslation(node.matrix, new Cesium.Cartesian3(${list(inMeshSpace(edit.part, edit.by))}), new Cesium.Matrix4());`;
}

export const CESIUM: Dialect = {
  settings: {
    ...planeSettings((plane, distance) => `viewer.camera.frustum.${plane} = ${distance};`),
    pivot: ({ near }) => [`viewer.camera.frustum.near = ${near};`, `viewer.camera.moveBackward(${near});`],
    logarithmic: () => ['viewer.scene.logarithmicDepthBuffer = true;'],
    partitioned: ({ ratio }) => [
      `viewer.scene.logarithmicDepthBuffer = false; viewer.scene.farToNearRatio = ${ratio};`,
    ],
  },
  canFind: (part) => part.node?.hasChildren === false && hasOwnName(part) && isWholeMesh(part),
  // What is no glTF node is changed where it is made, and so can grow too.
  canEdit: ({ kind, part }) => kind === 'remove' || kind === 'move' || (kind === 'grow' && !part.node),
  edit: (edits) => braced([...FIND, ...edits.map(lineOf)]),
};
