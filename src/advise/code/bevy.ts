// In scope: `world`, the `&mut World` of an exclusive system. No test runs these lines. They are for Bevy 0.17 and later,
// and were checked against bevy_gltf's loader/mod.rs, bevy_pbr's pbr_material.rs and bevy_camera's projection.rs.

import { block, braced, type Dialect, float, type Lines, list, type PartEdit } from './dialect.js';
import { hasOwnName, inMeshSpace, isMirrored, type Part } from './parts.js';

const rustText = (name: string): string =>
  `"${name.replace(/[^ !#-[\]-~]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}"`;

/** The loader gives each primitive an entity of its own, ahead of the node's children. */
function find({ name = '', node, object }: Part): Lines {
  const named = `world.query_filtered::<(Entity, &Name), ${node ? 'Without' : 'With'}<Mesh3d>>().iter(world).find(|(_, name)| name.as_str() == ${rustText(name)}).unwrap().0`;
  if (!node) return [`let part = ${named};`];
  return [`let node = ${named};`, `let part = world.get::<Children>(node).unwrap()[${object.origin?.primitive ?? 0}];`];
}

const restyled = (setting: string): Lines =>
  block(`
let shared = world.get::<MeshMaterial3d<StandardMaterial>>(part).unwrap().id();
let mut materials = world.resource_mut::<Assets<StandardMaterial>>();
let own = StandardMaterial { ${setting}, ..materials.get(shared).unwrap().clone() };
let own = materials.add(own);
world.entity_mut(part).insert(MeshMaterial3d(own));`);

function linesOf(edit: PartEdit): Lines {
  // Its bias is a constant, and positive towards the eye.
  if (edit.kind === 'offset') return restyled(`depth_bias: ${float(0 - edit.units)}`);
  // It does not turn the winding round under a mirroring transform.
  if (edit.kind === 'cull')
    return restyled(
      `cull_mode: Some(bevy::render::render_resource::Face::${isMirrored(edit.part) ? 'Front' : 'Back'})`,
    );
  // Children would inherit a hidden Visibility, and taking Mesh3d away can blank other users of the material.
  if (edit.kind !== 'move') return ['world.entity_mut(part).insert(bevy::camera::visibility::RenderLayers::none());'];
  const transform = 'world.get_mut::<Transform>(part).unwrap()';
  if (edit.part.node)
    return [
      `${transform}.translation += Vec3::new(${list(inMeshSpace(edit.part, edit.by), float)}); // in its node's space`,
    ];
  return block(`
let by = world.get::<GlobalTransform>(part).unwrap().affine().inverse().transform_vector3(Vec3::new(${list(edit.by, float)}));
let mut transform = ${transform};
let in_parent = transform.rotation * (transform.scale * by);
transform.translation += in_parent;
for child in world.get::<Children>(part).map(|children| children.to_vec()).unwrap_or_default() {
    if let Some(mut transform) = world.get_mut::<Transform>(child) { transform.translation -= by; }
}`);
}

const eachCamera = (component: string, line: string): Lines =>
  block(`for mut own in world.query_filtered::<&mut ${component}, With<Camera3d>>().iter_mut(world) {\n    ${line}\n}`);

const projection = (kind: string, settings: string): Lines =>
  eachCamera('Projection', `if let Projection::${kind}(p) = &mut *own { ${settings} }`);

/** Its projection takes the near plane from `near_clip_plane` wherever the two differ. */
const setNear = (near: number): Lines => [
  '// Leave out near_clip_plane in a version of Bevy that lacks it.',
  ...projection('Perspective', `p.near = ${float(near)}; p.near_clip_plane.w = ${float(-near)};`),
];

export const BEVY: Dialect = {
  // Its perspective projection is infinite, whatever `far` says.
  settings: {
    near: ({ near }) => setNear(near),
    planes: ({ near, far }) => projection('Orthographic', `p.near = ${float(near)}; p.far = ${float(far)};`),
    pivot: ({ near }) => [
      ...setNear(near),
      '// Again whenever your controls place the camera:',
      ...eachCamera('Transform', `let back = own.back(); own.translation += back * ${float(near)};`),
    ],
    recentre: ({ by }) =>
      block(`
for mut transform in world.query_filtered::<&mut Transform, Without<ChildOf>>().iter_mut(world) {
    transform.translation += Vec3::new(${list(by, float)});
}`),
  },
  canFind: hasOwnName,
  canEdit: (edit) => edit.kind !== 'grow' && (edit.kind !== 'offset' || edit.factor === 0),
  edit: (edits) => edits.flatMap((edit) => braced([...find(edit.part), ...linesOf(edit)], '    ')),
};
