// No test runs Godot, Unity or Bevy, so their lines are held to the text that was checked against their sources.
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import type { Change } from '../../src/advise/advice.js';
import { canMake, codeOf } from '../../src/advise/code/index.js';
import { createScene, loadScene, type Scene } from '../../src/index.js';
import type { EngineName } from '../../src/scene/engine-names.js';
import { folderWith } from '../support/cli.js';
import { gltfOf, quad } from './models.js';
import { facing, pane } from './scenes.js';

const tile = [quad(100, 100, 0)];
const children = [
  { name: 'rug', primitives: tile, children: [{ name: 'lamp', primitives: tile }] },
  { name: 'floor-col.001', primitives: tile },
  { name: 'mirrored', primitives: tile, scale: [-1, 1, 1] },
  { name: 'poster', primitives: [quad(1, 1, 0), quad(2, 2, 1)] },
];
/** It stands z up, in centimetres. */
const root = { name: 'root', rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2], scale: [0.01, 0.01, 0.01], children };
let model: Scene;
beforeEach(async () => {
  model = await loadScene(join(folderWith({ 'room.gltf': gltfOf([root]) }), 'room.gltf'));
});
const shapes = createScene(facing([pane('sign', 1, [0, 0, -5])]));
const secondOfPoster = (): string => model.objects.filter(({ name }) => name.startsWith('poster'))[1].name;

const offset = (name: string, factor: number): Change => ({ kind: 'offset', objects: [{ name, factor, units: -8 }] });
const move = (name: string): Change => ({ kind: 'move', objects: [{ name, by: [0.001, 0.002, 0.003] }] });
const grow: Change = { kind: 'grow', objects: [{ name: 'rug', by: 0.002 }] };
const cull = (name: string): Change => ({ kind: 'cull', objects: [{ name }] });
const remove = (name: string): Change => ({ kind: 'remove', objects: [{ name, copyOf: 'lamp' }] });
const near: Change = { kind: 'near', near: 2 };
const planes: Change = { kind: 'planes', near: 1, far: 60 };
const pivot: Change = { kind: 'pivot', near: 0.4 };
const recentre: Change = { kind: 'recentre', by: [100, 0, 200], meshes: [] };

function linesIn(engine: EngineName) {
  return (change: Change, scene = model) => {
    if (!canMake(engine, change, scene)) return undefined;
    return codeOf(engine, [change], scene)
      .code.map((line) => line.trim().replace(/ (\/\/|#) .*/, ''))
      .join('\n');
  };
}

describe('Godot', () => {
  const lines = linesIn('godot');

  it('moves a part in its own space, and its children back', () => {
    expect(lines(move('rug'))).toBe(`if true:
var meshes = get_tree().root.find_children("*", "MeshInstance3D", true, false)
var part = (meshes.filter(func(node): return node.name == "rug".validate_node_name()))[0]
var by = Vector3(0.1, -0.3, 0.2)
part.translate_object_local(by)
for child in part.get_children():
if child is Node3D and not child.top_level: child.position -= by`);
    expect(lines(move('sign'), shapes)).toContain(
      'var by = part.global_basis.inverse() * Vector3(0.001, 0.002, 0.003)',
    );
  });

  it("edits a copy of one surface's material, where it has none or an override too", () => {
    expect(lines(cull(secondOfPoster()))).toContain(`var material = part.get_active_material(1)
material = material.duplicate() if material else StandardMaterial3D.new()
material.cull_mode = BaseMaterial3D.CULL_BACK
if part.material_override: part.material_override = material
else: part.set_surface_override_material(1, material)`);
    expect(lines(grow)).toContain('material.grow = true\nmaterial.grow_amount = 0.2\n');
  });

  it('finds a node whose import hint was taken off its name', () => {
    expect(lines(remove('floor-col.001'))).toMatch(/"floor-col\.001".* \+ .*"floor\.001".*\npart\.mesh = null$/);
  });

  it('declares nothing twice in one scope', () => {
    const { code } = codeOf('godot', [move('rug'), move('rug')], model);
    expect(code.filter((line) => /^if true|var by/.test(line)).map((line) => line[0])).toEqual(['i', ' ', 'i', ' ']);
  });

  it('sets the planes, draws the camera back along +z, and moves each tree once', () => {
    const camera = 'get_viewport().get_camera_3d()';
    expect(lines(planes)).toBe(`${camera}.near = 1.0\n${camera}.far = 60.0`);
    expect(lines(pivot)).toContain(`${camera}.global_position += ${camera}.global_basis.z.normalized() * 0.4`);
    expect(lines(recentre)).toContain(
      'if node.top_level or not node.get_parent() is Node3D: node.global_position += Vector3(100, 0, 200)',
    );
  });

  it('has no offset, and cannot move one surface of a mesh', () => {
    expect([lines(offset('rug', -1)), lines(move(secondOfPoster()))]).toEqual([undefined, undefined]);
  });
});

describe('Unity', () => {
  const lines = linesIn('unity');

  it("mirrors x in a model's move and z in any other, and moves the children back", () => {
    expect(lines(move('rug'))).toBe(`{
var part = System.Array.Find(Resources.FindObjectsOfTypeAll<Renderer>(), item => item.name == "rug" && item.gameObject.scene.IsValid());
var by = part.transform.TransformVector(new Vector3(-0.1f, -0.3f, 0.2f));
part.transform.position += by;
foreach (Transform child in part.transform) child.position -= by;
}`);
    expect(lines(move('sign'), shapes)).toContain('var by = new Vector3(0.001f, 0.002f, -0.003f);');
    expect(lines(recentre)).toContain('root.transform.position += new Vector3(-100f, 0f, 200f);');
  });

  it('keeps the sign of an offset, and throws where the shader would ignore it', () => {
    expect(lines(offset('rug', -1))).toMatch(
      /HasProperty\("_OffsetUnits"\)\) throw .*\n.*"_OffsetFactor", -1f\);\n.*"_OffsetUnits", -8f\);/,
    );
  });

  it("culls in each render pipeline, and edits the part's own copies", () => {
    expect(lines(cull('rug'))).toContain(`{ "_Cull", "_CullMode", "_CullModeForward", "_BUILTIN_CullMode" })
part.material.SetFloat(property, (float)UnityEngine.Rendering.CullMode.Back);`);
    expect(lines(grow)).toMatch(/GetComponent<MeshFilter>\(\)\.mesh;[\s\S]*\+= 0\.2f \* normals\[at\];/);
    expect(lines(remove('rug'))).toContain('part.enabled = false;');
  });

  it('draws the camera back along -z', () => {
    expect(lines(pivot)).toBe('Camera.main.nearClipPlane = 0.4f;\nCamera.main.transform.Translate(0f, 0f, -0.4f);');
  });

  it('cannot tell which material a primitive of several has', () => {
    expect([lines(offset(secondOfPoster(), -1)), lines(cull(secondOfPoster()))]).toEqual([undefined, undefined]);
  });
});

describe('Bevy', () => {
  const lines = linesIn('bevy');

  it("gives a primitive's entity a material of its own, whose bias is positive towards the eye", () => {
    expect(lines(offset(secondOfPoster(), 0))).toBe(`{
let node = world.query_filtered::<(Entity, &Name), Without<Mesh3d>>().iter(world).find(|(_, name)| name.as_str() == "poster").unwrap().0;
let part = world.get::<Children>(node).unwrap()[1];
let shared = world.get::<MeshMaterial3d<StandardMaterial>>(part).unwrap().id();
let mut materials = world.resource_mut::<Assets<StandardMaterial>>();
let own = StandardMaterial { depth_bias: 8.0, ..materials.get(shared).unwrap().clone() };
let own = materials.add(own);
world.entity_mut(part).insert(MeshMaterial3d(own));
}`);
    expect(lines(offset('rug', -1))).toBeUndefined();
  });

  it('culls the front of a mirrored part', () => {
    expect(lines(cull('rug'))).toContain('Face::Back)');
    expect(lines(cull('mirrored'))).toContain('Face::Front)');
  });

  it('hides and moves a part without its children', () => {
    expect(lines(remove('rug'))).toContain('insert(bevy::camera::visibility::RenderLayers::none());');
    expect(lines(move('rug'))).toContain('.translation += Vec3::new(0.1, -0.3, 0.2);');
    expect(lines(move('sign'), shapes)).toMatch(/translation \+= in_parent;\nfor child .*\n.*translation -= by;/);
  });

  it('keeps both of its near planes alike, has no far plane in perspective, and moves only roots', () => {
    expect(lines(near)).toContain(
      'Projection::Perspective(p) = &mut *own { p.near = 2.0; p.near_clip_plane.w = -2.0; }',
    );
    expect(lines(planes)).toContain('Projection::Orthographic(p) = &mut *own { p.near = 1.0; p.far = 60.0; }');
    expect(lines(pivot)).toContain('let back = own.back(); own.translation += back * 0.4;');
    expect(lines({ kind: 'far', far: 60 })).toBeUndefined();
    expect(lines(recentre)).toMatch(/Without<ChildOf>.*\n.*Vec3::new\(100\.0, 0\.0, 200\.0\);/);
  });
});
