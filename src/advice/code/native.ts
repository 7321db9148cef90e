// Godot, Unity and Bevy. No test runs these lines. They find a node by its name, so a part needs one that is its alone.

import type { Scene } from '../../load/scene.js';
import type { Vec3 } from '../../scene/model.js';
import { axisLengths } from '../../scene/transform.js';
import {
  block,
  type Dialect,
  type Edit,
  indented,
  type Lines,
  list,
  mirrored,
  mirrorOf,
  planeSettings,
  quoted,
} from './dialect.js';
import { inMeshSpace, isRigid, type Part } from './parts.js';

const float = (value: number): string => (/[.e]/.test(String(value)) ? String(value) : `${value}.0`);
const nameOf = ({ name, object }: Part): string => name ?? object.name;
const primitiveOf = ({ object }: Part): number => object.origin?.primitive ?? 0;

function canFind({ node, object }: Part): boolean {
  return (!node || (node.name !== undefined && node.isUnique)) && object.origin?.instance === undefined;
}

/** Godot and Unity make one mesh of a node's primitives, of which only the materials can be told apart. */
const isWholeMesh = ({ node }: Part): boolean => (node?.primitives ?? 1) === 1;

/** A growth in the mesh's units, which is at least as much along each axis. */
const localGrowth = ({ object }: Part, by: number): number =>
  Number((by / Math.min(...axisLengths(object.matrix))).toPrecision(3));
const HARD_EDGES = 'along vertex normals, which opens hard edges a little';

const SET_BACK = 'and set the camera back by as much from the centre of its collision sphere';

function eachPart(
  find: (part: Part) => Lines,
  write: (part: Part, edit: Edit, scene: Scene) => Lines,
  wrap: (lines: Lines) => Lines,
): Dialect['edit'] {
  return (edits, scene) =>
    [...edits].flatMap(([part, own]) => wrap([...find(part), ...own.flatMap((edit) => write(part, edit, scene))]));
}
const braced = (lines: Lines): Lines => ['{', ...indented(lines, '    '), '}'];

function godotEdit(part: Part, edit: Edit): Lines {
  const surface = primitiveOf(part);
  const restyled = (...settings: string[]): Lines => [
    `part.set_surface_override_material(${surface}, part.get_active_material(${surface}).duplicate())`,
    ...settings.map((setting) => `part.get_active_material(${surface}).${setting}`),
  ];
  if (edit.kind === 'cull') return restyled('cull_mode = BaseMaterial3D.CULL_BACK');
  if (edit.kind === 'grow')
    return restyled('grow = true', `grow_amount = ${float(localGrowth(part, edit.by))} # ${HARD_EDGES}`);
  if (edit.kind !== 'move') return ['part.mesh = null # its children stay'];
  const by = part.node
    ? `Vector3(${list(inMeshSpace(part.object, edit.by))})`
    : `part.global_basis.inverse() * Vector3(${list(edit.by)})`;
  return block(`
var by = ${by}
part.translate_object_local(by)
for child in part.get_children():
    if child is Node3D: child.position -= by`);
}

export const GODOT: Dialect = {
  comment: '#',
  settings: {
    ...planeSettings((plane, distance) => `get_viewport().get_camera_3d().${plane} = ${float(distance)}`),
    pivot: ({ near }) => [`get_viewport().get_camera_3d().near = ${float(near)} # ${SET_BACK}`],
    recentre: ({ by }) =>
      block(`
for node in get_tree().root.find_children("*", "Node3D", true, false):
    if node.top_level or not node.get_parent() is Node3D: node.global_position += Vector3(${list(by)})`),
  },
  canEdit: (part, { kind }) =>
    canFind(part) &&
    (kind === 'cull' ||
      kind === 'grow' ||
      (isWholeMesh(part) && (kind === 'remove' || (kind === 'move' && isRigid(part))))),
  edit: eachPart(
    (part) => [
      `var part = get_tree().root.find_children("*", "MeshInstance3D", true, false).filter(func(node): return node.name == ${quoted(nameOf(part))}.validate_node_name())[0]`,
    ],
    godotEdit,
    (lines) => ['if true: # a scope of its own', ...indented(lines, '    ')],
  ),
};

const unityVector = (by: Vec3, scene: Scene): string =>
  `new Vector3(${list(mirrored(by, mirrorOf(scene)), (value) => `${value}f`)})`;

function unityEdit(part: Part, edit: Edit, scene: Scene): Lines {
  // Reading `materials` or `mesh` gives the object copies of its own.
  const material = `part.GetComponent<Renderer>().materials[${primitiveOf(part)}]`;
  switch (edit.kind) {
    case 'offset':
      return [
        '// Its shader needs the float properties _OffsetFactor and _OffsetUnits, and in each Pass: Offset [_OffsetFactor], [_OffsetUnits]',
        `${material}.SetFloat("_OffsetFactor", ${edit.factor}f);`,
        `${material}.SetFloat("_OffsetUnits", ${edit.units}f);`,
      ];
    case 'cull':
      return [
        `${material}.SetFloat("_Cull", (float)UnityEngine.Rendering.CullMode.Back); // "_CullMode" in HDRP and glTFast's built-in shaders`,
      ];
    case 'remove':
      return ['part.GetComponent<Renderer>().enabled = false; // its children stay'];
    case 'grow':
      return block(`
var mesh = part.GetComponent<MeshFilter>().mesh; // needs Read/Write
var (points, normals) = (mesh.vertices, mesh.normals);
for (var at = 0; at < points.Length; at++) points[at] += ${localGrowth(part, edit.by)}f * normals[at]; // ${HARD_EDGES}
mesh.vertices = points;`);
    case 'move':
      return block(`
var by = ${part.node ? `part.TransformVector(${unityVector(inMeshSpace(part.object, edit.by), scene)})` : unityVector(edit.by, scene)}; // left-handed, with ${mirrorOf(scene)} mirrored
part.position += by;
foreach (Transform child in part) child.position -= by;`);
  }
}

export const UNITY: Dialect = {
  comment: '//',
  settings: {
    ...planeSettings((plane, distance) => `Camera.main.${plane}ClipPlane = ${distance}f;`),
    pivot: ({ near }) => [`Camera.main.nearClipPlane = ${near}f; // ${SET_BACK}`],
    recentre: ({ by }, scene) => [
      `foreach (var root in gameObject.scene.GetRootGameObjects()) root.transform.position += ${unityVector(by, scene)}; // left-handed, with ${mirrorOf(scene)} mirrored`,
    ],
  },
  canEdit: (part, { kind }) =>
    canFind(part) &&
    (kind === 'offset' || kind === 'cull' || (isWholeMesh(part) && (kind === 'remove' || isRigid(part)))),
  // GameObject.Find would read a slash in the name as a path.
  edit: eachPart(
    (part) => [
      `var part = System.Array.Find(FindObjectsByType<Renderer>(FindObjectsSortMode.None), item => item.name == ${quoted(nameOf(part))}).transform;`,
    ],
    unityEdit,
    braced,
  ),
};

const rustText = (name: string): string =>
  `"${name.replace(/[^ !#-[\]-~]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}"`;

/** The loader gives each primitive an entity of its own, ahead of the node's children. */
function bevyFind(part: Part): Lines {
  const named = (filter: string): string =>
    `world.query_filtered::<(Entity, &Name), ${filter}<Mesh3d>>().iter(world).find(|(_, name)| name.as_str() == ${rustText(nameOf(part))}).unwrap().0`;
  if (!part.node) return [`let part = ${named('With')};`];
  return [`let node = ${named('Without')};`, `let part = world.get::<Children>(node).unwrap()[${primitiveOf(part)}];`];
}

function bevyEdit(part: Part, edit: Edit): Lines {
  const restyled = (setting: string): Lines =>
    block(`
let shared = world.get::<MeshMaterial3d<StandardMaterial>>(part).unwrap().id();
let mut materials = world.resource_mut::<Assets<StandardMaterial>>();
let own = StandardMaterial { ${setting}, ..materials.get(shared).unwrap().clone() };
let own = materials.add(own);
world.entity_mut(part).insert(MeshMaterial3d(own));`);
  // Its bias is a constant, and positive towards the eye.
  if (edit.kind === 'offset') return restyled(`depth_bias: ${float(0 - edit.units)}`);
  if (edit.kind === 'cull') return restyled('cull_mode: Some(bevy::render::render_resource::Face::Back)');
  if (edit.kind !== 'move') return ['world.entity_mut(part).remove::<Mesh3d>();'];
  const transform = 'world.get_mut::<Transform>(part).unwrap()';
  if (part.node)
    return [
      `${transform}.translation += Vec3::new(${list(inMeshSpace(part.object, edit.by), float)}); // in its node's space`,
    ];
  return block(`
let by = world.get::<GlobalTransform>(part).unwrap().affine().inverse().transform_vector3(Vec3::new(${list(edit.by, float)}));
let mut transform = ${transform};
let by = transform.rotation * (transform.scale * by); // in its parent's space
transform.translation += by;`);
}

function bevyPlanes(isOrthographic: boolean, settings: string): Lines {
  return block(`
for mut projection in world.query_filtered::<&mut Projection, With<Camera3d>>().iter_mut(world) {
    if let Projection::${isOrthographic ? 'Orthographic' : 'Perspective'}(p) = &mut *projection { ${settings} }
}`);
}

/** Its projection takes the near plane from `near_clip_plane` wherever the two differ. */
const bevyNear = (near: number): Lines => [
  '// Leave out near_clip_plane in a version of Bevy that lacks it.',
  ...bevyPlanes(false, `p.near = ${float(near)}; p.near_clip_plane.w = ${float(-near)};`),
];

/** In scope: `world`, the `&mut World` of an exclusive system. */
export const BEVY: Dialect = {
  comment: '//',
  // Its perspective projection is infinite, whatever `far` says.
  settings: {
    near: ({ near }) => bevyNear(near),
    planes: ({ near, far }) => bevyPlanes(true, `p.near = ${float(near)}; p.far = ${float(far)};`),
    pivot: ({ near }) => [...bevyNear(near), `// ${SET_BACK}`],
    recentre: ({ by }) =>
      block(`
for mut transform in world.query_filtered::<&mut Transform, Without<ChildOf>>().iter_mut(world) {
    transform.translation += Vec3::new(${list(by, float)});
}`),
  },
  canEdit: (part, edit) =>
    canFind(part) &&
    edit.kind !== 'grow' &&
    (edit.kind !== 'offset' || edit.factor === 0) &&
    (edit.kind !== 'move' || isRigid(part)),
  edit: eachPart(bevyFind, bevyEdit, braced),
};
