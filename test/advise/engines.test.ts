import { join } from 'node:path';
import * as THREE from 'three';
import { expect, it } from 'vitest';
import { rebuildScene } from '../../src/formats/scene-file/build-scene.js';
import { advise, createScene, formatSceneFile, loadScene, render, type Scene } from '../../src/index.js';
import { ENGINE_NAMES } from '../../src/scene/engine-names.js';
import { fromThree } from '../../src/three.js';
import * as cases from '../cases/scenes.js';
import { folderWith } from '../support/cli.js';
import { gltfOf, quad } from './models.js';
import { facing, pane } from './scenes.js';
import { adviceFor, changeOf, remediesOf } from './support.js';

const size = [160, 90] as const;

it.each([
  ['three', ['reversed', 'logarithmic', 'offset']],
  ['babylon', ['logarithmic', 'offset']],
] as const)('%s is offered only the depth techniques that it has', (engine, remedies) => {
  const advice = adviceFor(cases.cockpitAndPoster(), { engine, size });
  expect(advice.engine).toBe(engine);
  expect(remediesOf(advice.fixes)).toEqual(remedies);
  expect(remediesOf(advice.noHelp)).not.toContain('auto-bounds');
});

it.each([
  ['three', /offset\(placed\("marking", \[.*\], 0\), -1, -\d+\);/],
  ['babylon', /zOffsetUnits[\s\S]*offset\(placed\("marking", .*\), -1, -\d+\);/],
  ['playcanvas', /slopeDepthBias[\s\S]*offset\(placed\("marking"/],
  ['godot', /"marking"[\s\S]*Vector3\(0, 0\.0\d+, 0\)/],
  ['godot-compatibility', /"marking"[\s\S]*Vector3\(0, 0\.0\d+, 0\)/],
  ['unity', /"marking"[\s\S]*"_OffsetFactor", -1f/],
  ['bevy', /"marking"[\s\S]*depth_bias: \d+\.0/],
])('a road marking in %s gets lines that find it', (engine, lines) => {
  expect(adviceFor(cases.roadMarking(), { engine, size }).fixes[0].code.join('\n')).toMatch(lines);
});

it.each([
  ['cesium', 'marking', 'marking in CesiumJS'],
  ['godot', undefined, 'plane in Godot'],
  ['unity', undefined, 'plane in Unity'],
  ['bevy', undefined, 'plane in Bevy'],
])('an object that no line can find in %s gets a sentence, and no code', (engine, name, what) => {
  const objects = [pane('wall', 8, [0, 0, -10]), pane('', 3, [0, 0, -10], { name })];
  const [{ code, caveat }] = adviceFor(facing(objects), { engine }).fixes;
  expect([code, caveat]).toEqual([[], expect.stringContaining(`No line can find ${what}.`)]);
});

it('a sleeve that is no glTF node can be grown by hand in CesiumJS', () => {
  const tube = (name: string, height: number) => ({ name, shape: 'cylinder', radius: 1, height, cull: 'back' });
  const file = { size, objects: [tube('arm', 6), tube('sleeve', 2)] };
  const { fixes } = adviceFor(file, { engine: 'cesium' });
  expect(fixes).toMatchObject([{ changes: [{ kind: 'grow' }], code: [] }]);
});

it("Bevy's offset is proved without a factor, which it lacks", () => {
  expect(changeOf(adviceFor(cases.roadMarking(), { engine: 'bevy', size }).fixes, 'offset').objects[0].factor).toBe(0);
});

it('far from the origin, Babylon.js turns on large-world rendering and Unity recentres', () => {
  const fixesIn = (engine: string) => adviceFor(cases.farFromOrigin(), { engine }).fixes;
  expect(fixesIn('babylon')[0]).toMatchObject({
    code: [],
    caveat: expect.stringContaining('useLargeWorldRendering: true'),
  });
  expect(remediesOf(fixesIn('unity'))).toEqual(['recentre']);
});

it('an engine named in the file counts like the option, and without one there is no code', () => {
  const file = cases.roadMarking();
  expect(adviceFor({ ...file, depth: { ...file.depth, engine: 'three' } }, { size })).toEqual(
    adviceFor(file, { engine: 'three', size }),
  );
  expect(adviceFor(file, { size }).fixes.flatMap(({ code }) => code)).toEqual([]);
});

it.each(ENGINE_NAMES)('every fix in %s has code or a sentence for each of its changes', (engine) => {
  const fixes = Object.entries(cases)
    .filter(([name]) => !(engine === 'cesium' && name === 'orthographicSlabs'))
    .flatMap(([, build]) => adviceFor(build(), { engine, size }).fixes);
  expect(fixes).not.toEqual([]);
  for (const { code, caveat = '', changes } of fixes) {
    const sentences = caveat.match(/No line can find|Where you make the engine/g) ?? [];
    expect(code.length + sentences.length).toBeGreaterThanOrEqual(changes.length);
  }
});

/** A wall and a sign in one plane, with one material, under a parent that is turned and scaled. */
function threeScene(names: string[]) {
  const material = new THREE.MeshBasicMaterial();
  const meshes = [4, 1].map((side) => new THREE.Mesh(new THREE.PlaneGeometry(side, side), material));
  for (const [at, mesh] of meshes.entries()) mesh.name = names[at];
  const scene = new THREE.Scene().add(new THREE.Group().rotateY(0.5).add(...meshes));
  scene.children[0].scale.set(1, 2, 3);
  const camera = new THREE.PerspectiveCamera(50, 16 / 9).translateZ(10);
  return { scene, camera, drawn: () => fromThree(scene, camera, { size }) };
}

it.each([
  ['no names', ['', '']],
  ['one name', ['panel', 'panel']],
  ['names that look like code', ['wall', '"); throw 1; // </script> $& \\']],
])('the lines for a three.js scene with %s find their object, and end the fight', (_, names) => {
  const { fixes } = advise(threeScene(names).drawn(), { threads: 1 });
  expect(remediesOf(fixes)).toEqual(['offset', 'move']);
  for (const { code } of fixes) {
    const { scene, camera, drawn } = threeScene(names);
    expect(code.join()).not.toContain('</script');
    new Function('THREE', 'scene', 'camera', code.join('\n'))(THREE, scene, camera);
    const { report, objectIds } = render(drawn());
    expect([report.pixels.atRisk, new Set(objectIds).size]).toEqual([0, 3]);
  }
});

it('lines that cannot find their object throw, and change nothing', () => {
  const [{ code }] = advise(threeScene(['wall', 'sign']).drawn(), { threads: 1 }).fixes;
  const run = new Function('THREE', 'scene', code.join('\n'));
  expect(() => run(THREE, new THREE.Scene())).toThrow('no mesh matches sign');
});

it('the error for an object with no name describes it', () => {
  const [{ code }] = advise(threeScene(['', '']).drawn(), { threads: 1 }).fixes;
  const run = new Function('THREE', 'scene', code.join('\n'));
  expect(() => run(THREE, new THREE.Scene())).toThrow(
    /no mesh matches white .* m in size, with its centre at \(0, 0, 0\)/,
  );
});

/** A crate whose top lies in the plane of a shelf, and a far crate that shares its geometry and its list of materials. */
function crates(name: string, isIndexed = true) {
  const box = new THREE.BoxGeometry();
  const materials = Array(6).fill(new THREE.MeshBasicMaterial({ color: 'red' }));
  const crate = Object.assign(new THREE.Mesh(isIndexed ? box : box.toNonIndexed(), materials), { name });
  const shelf = new THREE.Mesh(new THREE.PlaneGeometry(3, 3).rotateX(-Math.PI / 2), new THREE.MeshBasicMaterial());
  const scene = new THREE.Scene().add(crate, crate.clone().translateX(3), shelf.translateY(0.5));
  const camera = new THREE.PerspectiveCamera(50, 16 / 9).translateY(3).translateZ(6);
  camera.lookAt(0, 0, 0);
  return { scene, drawn: () => fromThree(scene, camera, { size }) };
}

const offsetsIn = ({ objects }: Scene) => Object.fromEntries(objects.map((own) => [own.name, own.polygonOffset]));

it.each([
  ['a name', 'crate', true],
  ['no name', '', true],
  ['no indices', 'crate', false],
])('in a mesh with %s, one group is offset alone, and no line moves it', (_, name, isIndexed) => {
  const { scene, drawn } = crates(name, isIndexed);
  const before = drawn();
  const [offset, move] = advise(before, { threads: 1 }).fixes;
  new Function('THREE', 'scene', offset.code.join('\n'))(THREE, scene);
  expect(offsetsIn(drawn())).toEqual(offsetsIn(rebuildScene(before, offset.scene)));
  expect(drawn().objects.filter(({ polygonOffset }) => polygonOffset.units < 0)).toHaveLength(1);
  expect(move.code).toEqual([]);
  expect(move.caveat).toMatch(/^No line can move \w+\/2 in three.js.* is red \(#ff0000\), 1 x 0 x 1 m in size/);
});

it('of two groups that lie back to back, each is culled without the rest of its mesh', () => {
  const sheet = new THREE.BoxGeometry(3, 3, 0);
  const materials = ['red', 'blue'].map((color) => new THREE.MeshBasicMaterial({ color, side: THREE.DoubleSide }));
  const card = new THREE.Mesh(
    sheet,
    [0, 0, 0, 0, 0, 1].map((at) => materials[at]),
  );
  card.name = 'card';
  const [scene, camera] = [new THREE.Scene().add(card), new THREE.PerspectiveCamera(50, 16 / 9).translateZ(6)];
  const drawn = () => fromThree(scene, camera, { size });
  const [{ code }] = advise(drawn(), { threads: 1 }).fixes;
  new Function('THREE', 'scene', code.join('\n'))(THREE, scene);
  const culled = drawn().objects.filter(({ cull }) => cull === 'back');
  expect(culled.map(({ name }) => name).sort()).toEqual(['card/4', 'card/5']);
  expect(render(drawn()).report.pixels.atRisk).toBe(0);
});

/** A sign that only its pose puts in the plane of a wall. */
function posedSign(kind: 'morph' | 'instance', name: string) {
  const [geometry, material] = [
    new THREE.PlaneGeometry().translate(0, 0, 1),
    new THREE.MeshBasicMaterial({ color: 'red' }),
  ];
  if (kind === 'morph') geometry.morphAttributes.position = [new THREE.PlaneGeometry().attributes.position];
  const sign = kind === 'morph' ? new THREE.Mesh(geometry, material) : new THREE.InstancedMesh(geometry, material, 1);
  if (sign instanceof THREE.InstancedMesh) sign.setMatrixAt(0, new THREE.Matrix4().makeTranslation(0, 0, -1));
  else sign.morphTargetInfluences = [1];
  const scene = new THREE.Scene().add(Object.assign(sign, { name }), new THREE.Mesh(new THREE.PlaneGeometry(4, 4)));
  const camera = new THREE.PerspectiveCamera(50, 16 / 9).translateZ(6);
  return { scene, drawn: () => fromThree(scene, camera, { size }) };
}

it.each([
  ['morph', ''],
  ['instance', ''],
  ['instance', 'signs'],
] as const)('a saved %s called "%s" is described, and gets no line', (kind, name) => {
  const saved = createScene(JSON.parse(formatSceneFile(posedSign(kind, name).drawn().file)));
  const { fixes } = advise(saved, { threads: 1 });
  const caveat = expect.stringMatching(/^No line can find .* is red \(#ff0000\), 1 x 1 x 0 m .* at \(0, 0, 0\)\.$/);
  expect(fixes).toMatchObject([
    { code: [], caveat },
    { code: [], caveat },
  ]);
});

it('a posed mesh is found by its name, unless another has that name too', () => {
  const { scene, drawn } = posedSign('morph', 'sign');
  const namesake = Object.assign(new THREE.Mesh(), { name: 'sign', visible: false });
  scene.add(namesake);
  expect(advise(drawn(), { threads: 1 }).fixes[0].code).toEqual([]);
  scene.remove(namesake);
  new Function('THREE', 'scene', advise(drawn(), { threads: 1 }).fixes[0].code.join('\n'))(THREE, scene);
  expect(render(drawn()).report.pixels.atRisk).toBe(0);
});

const RUG = { name: 'rug', primitives: [quad(100, 100, 0)] };
async function modelAdvice(rug: object, engine: string) {
  const root = { name: 'root', rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2], scale: [0.01, 0.01, 0.01] };
  const nodes = [{ ...root, children: [{ name: 'floor', primitives: [quad(400, 400, 1)] }, rug] }];
  const scene = { size, camera: { position: [1, 3, 4], target: [0, 0, 0] }, objects: [{ model: 'room.gltf' }] };
  const folder = folderWith({ 'room.gltf': gltfOf(nodes), 'room.json': scene });
  return advise(await loadScene(join(folder, 'room.json'), { engine }), { threads: 1 });
}

it("Bevy's move is in the space of the part's node", async () => {
  const fix = (await modelAdvice(RUG, 'bevy')).fixes[1];
  const [x, y, z] = changeOf([fix], 'move').objects[0].by;
  expect([x, z]).toEqual([0, 0]);
  // The root stands z up, in centimetres.
  expect(fix.code.join()).toContain(`Vec3::new(0.0, 0.0, ${Number((100 * y).toPrecision(6))})`);
});

it.each([
  ['has children', { ...RUG, children: [{ name: 'lamp' }] }],
  ['has no name', { ...RUG, name: undefined }],
  ['has two primitives', { ...RUG, primitives: [...RUG.primitives, quad(9, 9, 0, [0, 0, 50])] }],
])('CesiumJS is offered zfight fix for a node that %s', async (_, rug) => {
  const { fixes, mend } = await modelAdvice(rug, 'cesium');
  expect(fixes).toEqual([]);
  expect(mend).toEqual([expect.stringMatching(/^zfight fix \S*room\.gltf$/)]);
});

it('a name stays text in Rust', () => {
  const objects = [pane('wall', 8, [0, 0, -10]), pane('a"\\é', 3, [0, 0, -10])];
  expect(adviceFor(facing(objects), { engine: 'bevy' }).fixes[0].code.join()).toContain('"a\\u{22}\\u{5c}\\u{e9}"');
});
