// For a MonoBehaviour's method. No test runs these lines. They were checked against Unity 6's manual, UnityCsReference,
// and glTFast's GameObjectInstantiator.cs, NodeExtension.cs and material generators.

import type { Scene } from '../../formats/scene-file/scene.js';
import type { Vec3 } from '../../geometry/vector.js';
import {
  block,
  braced,
  type Dialect,
  type Lines,
  list,
  mirrored,
  type PartEdit,
  planeSettings,
  quoted,
} from './dialect.js';
import { hasOwnName, inMeshSpace, isRigid, isWholeMesh, meshGrowth } from './parts.js';

const vector = (by: Vec3, scene: Scene): string => `new Vector3(${list(mirrored(by, scene), (value) => `${value}f`)})`;

/** GameObject.Find reads a slash as a path, and no overload of FindObjectsByType suits every Unity 6. */
const find = ({ part }: PartEdit): string =>
  `var part = System.Array.Find(Resources.FindObjectsOfTypeAll<Renderer>(), item => item.name == ${quoted(part.name)} && item.gameObject.scene.IsValid());`;

/** Reading `material` or `mesh` gives the object a copy of its own. An offset keeps its sign under reversed depth. */
function linesOf(edit: PartEdit, scene: Scene): Lines {
  switch (edit.kind) {
    case 'offset':
      return block(`
if (!part.material.HasProperty("_OffsetUnits")) throw new System.InvalidOperationException("Give its shader the float properties _OffsetFactor and _OffsetUnits, and in each Pass: Offset [_OffsetFactor], [_OffsetUnits]");
part.material.SetFloat("_OffsetFactor", ${edit.factor}f);
part.material.SetFloat("_OffsetUnits", ${edit.units}f);`);
    case 'cull':
      return block(`
foreach (var property in new[] { "_Cull", "_CullMode", "_CullModeForward", "_BUILTIN_CullMode" }) // by render pipeline
    part.material.SetFloat(property, (float)UnityEngine.Rendering.CullMode.Back);`);
    case 'remove':
      return ['part.enabled = false; // its children stay'];
    case 'grow':
      return block(`
var mesh = part.GetComponent<MeshFilter>().mesh; // needs Read/Write on, and Batching Static off
var (points, normals) = (mesh.vertices, mesh.normals);
for (var at = 0; at < points.Length; at++) points[at] += ${meshGrowth(edit.part, edit.by)}f * normals[at]; // opens hard edges a little
mesh.vertices = points;`);
    case 'move':
      return block(`
var by = ${edit.part.node ? `part.transform.TransformVector(${vector(inMeshSpace(edit.part, edit.by), scene)})` : vector(edit.by, scene)}; // left-handed
part.transform.position += by; // needs Batching Static off
foreach (Transform child in part.transform) child.position -= by;`);
  }
}

export const UNITY: Dialect = {
  settings: {
    ...planeSettings((plane, distance) => `Camera.main.${plane}ClipPlane = ${distance}f;`),
    pivot: ({ near }) => [
      `Camera.main.nearClipPlane = ${near}f;`,
      `Camera.main.transform.Translate(0f, 0f, ${-near}f); // again whenever your controls place the camera`,
    ],
    recentre: ({ by }, scene) => [
      `foreach (var root in gameObject.scene.GetRootGameObjects()) root.transform.position += ${vector(by, scene)}; // left-handed, and needs Batching Static off`,
    ],
  },
  // glTFast puts some of a node's primitives on objects of their own, so a primitive's number finds no material.
  canFind: (part) => hasOwnName(part) && isWholeMesh(part),
  canEdit: ({ part, kind }) => kind !== 'grow' || isRigid(part),
  edit: (edits, scene) => edits.flatMap((edit) => braced([find(edit), ...linesOf(edit, scene)], '    ')),
};
