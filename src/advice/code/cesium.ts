// In scope: Cesium and viewer. A model lets its user move or hide a whole node with all below it, and no more.

import { block, type Dialect, type Edit, indented, list, planeSettings, quoted } from './dialect.js';
import { inMeshSpace, isRigid, type Part } from './parts.js';

const FIND = block(`
const { primitives } = viewer.scene;
const models = Array.from({ length: primitives.length }, (_, at) => primitives.get(at)).filter((item) => item instanceof Cesium.Model && item.ready);
const nodes = (name) => {
  const found = models.flatMap((model) => model.getNode(name) ?? []);
  if (found.length === 0) throw new Error(\`no model that is ready has the node \${name}\`);
  return found;
};`);

function lineOf({ object, node, name = object.name }: Part, edit: Edit): string {
  if (!node) {
    const what = edit.kind === 'move' ? `move it by (${list(edit.by)})` : 'leave it out';
    return `// ${quoted(name)} is no node of a glTF model: ${what} where you make it.`;
  }
  const each = `for (const node of nodes(${quoted(name)}))`;
  if (edit.kind !== 'move') return `${each} node.show = false;`;
  return `${each} node.matrix = Cesium.Matrix4.multiplyByTranslation(node.matrix, new Cesium.Cartesian3(${list(inMeshSpace(object, edit.by))}), new Cesium.Matrix4());`;
}

export const CESIUM: Dialect = {
  comment: '//',
  settings: {
    ...planeSettings((plane, distance) => `viewer.camera.frustum.${plane} = ${distance};`),
    pivot: ({ near }) => [`viewer.camera.frustum.near = ${near};`, `viewer.camera.moveBackward(${near});`],
    logarithmic: () => ['viewer.scene.logarithmicDepthBuffer = true;'],
    partitioned: ({ ratio }) => [
      `viewer.scene.logarithmicDepthBuffer = false; viewer.scene.farToNearRatio = ${ratio};`,
    ],
  },
  canEdit(part, { kind }) {
    const { node, object } = part;
    const isAlone = !node || (node.name !== undefined && node.isUnique && !node.hasChildren && node.primitives === 1);
    return (
      isAlone && object.origin?.instance === undefined && (kind === 'remove' || (kind === 'move' && isRigid(part)))
    );
  },
  edit(edits) {
    const lines = [...edits].flatMap(([part, own]) => own.map((edit) => lineOf(part, edit)));
    return [...edits.keys()].some(({ node }) => node) ? ['{', ...indented([...FIND, ...lines]), '}'] : lines;
  },
};
