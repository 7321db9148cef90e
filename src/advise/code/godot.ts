// For a node's method. No test runs these lines. They were checked against Godot 4's mesh_instance_3d.cpp, material.cpp,
// gltf_document.cpp, resource_importer_scene.cpp and Node3D.xml.

import { block, type Dialect, float, type Lines, list, type PartEdit, planeSettings, quoted } from './dialect.js';
import { hasOwnName, inMeshSpace, isWholeMesh, meshGrowth, type Part } from './parts.js';

const CAMERA = 'get_viewport().get_camera_3d()';
/** The editor's importer acts on these endings, and may take them off the name. */
const HINT = /[-_$](col|convcol|occ|vehicle|wheel)(?=[\d\s._]*$)/i;

function find({ name = '' }: Part): Lines {
  const matches = [...new Set([name, name.replace(HINT, '')])].map(
    (own) => `meshes.filter(func(node): return node.name == ${quoted(own)}.validate_node_name())`,
  );
  return [
    'var meshes = get_tree().root.find_children("*", "MeshInstance3D", true, false)',
    `var part = (${matches.join(' + ')})[0]`,
  ];
}

/** A node's primitives are the surfaces of one mesh. A `material_override` outranks each surface's own. */
const restyled = ({ object: { origin } }: Part, settings: string): Lines =>
  block(`
var material = part.get_active_material(${origin?.primitive ?? 0})
material = material.duplicate() if material else StandardMaterial3D.new()
${settings}
if part.material_override: part.material_override = material
else: part.set_surface_override_material(${origin?.primitive ?? 0}, material)`);

function linesOf(edit: PartEdit): Lines {
  const { part } = edit;
  if (edit.kind === 'cull') return restyled(part, 'material.cull_mode = BaseMaterial3D.CULL_BACK');
  if (edit.kind === 'grow') {
    const amount = `material.grow_amount = ${float(meshGrowth(part, edit.by))}`;
    return restyled(part, `material.grow = true # along vertex normals, which opens hard edges a little\n${amount}`);
  }
  if (edit.kind !== 'move') return ['part.mesh = null # its children stay'];
  return block(`
var by = ${part.node ? `Vector3(${list(inMeshSpace(part, edit.by))})` : `part.global_basis.inverse() * Vector3(${list(edit.by)})`}
part.translate_object_local(by)
for child in part.get_children():
    if child is Node3D and not child.top_level: child.position -= by`);
}

export const GODOT: Dialect = {
  settings: {
    ...planeSettings((plane, distance) => `${CAMERA}.${plane} = ${float(distance)}`),
    pivot: ({ near }) => [
      `${CAMERA}.near = ${float(near)}`,
      `${CAMERA}.global_position += ${CAMERA}.global_basis.z.normalized() * ${float(near)} # again whenever your controls place the camera`,
    ],
    recentre: ({ by }) =>
      block(`
for node in get_tree().root.find_children("*", "Node3D", true, false):
    if node.top_level or not node.get_parent() is Node3D: node.global_position += Vector3(${list(by)})`),
  },
  canFind: hasOwnName,
  canEdit: ({ part, kind }) => kind === 'cull' || kind === 'grow' || (kind !== 'offset' && isWholeMesh(part)),
  edit: (edits) =>
    edits.flatMap((edit) => [
      'if true: # a scope of its own',
      ...[...find(edit.part), ...linesOf(edit)].map((line) => `    ${line}`),
    ]),
};
