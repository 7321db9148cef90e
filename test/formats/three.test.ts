import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { createScene, formatSceneFile, render } from '../../src/index.js';
import { fromThree } from '../../src/three.js';
import { basic, card, lens, names, read } from '../support/three.js';

describe('fights', () => {
  const wall = () => card('wall', -5, basic({ color: 'grey' }));

  test('a decal on a wall fights by name, and its polygon offset cures it', () => {
    const decal = card('decal', -5, basic({ color: 'red', polygonOffsetUnits: -20 }), new THREE.PlaneGeometry());
    expect(render(read([wall(), decal])).report.pairs).toMatchObject([{ cause: 'coplanar' }]);
    expect(render(read([wall(), decal])).report.pixels.visible).toBeGreaterThan(1000);
    decal.material.polygonOffset = true;
    expect(render(read([wall(), decal])).report.pixels.atRisk).toBe(0);
  });

  test('shrinking the near plane makes a lifted decal fight, and reversed float32 clears it', () => {
    const objects = [wall(), card('decal', -4.999, basic({ color: 'red' }))];
    const close = new THREE.PerspectiveCamera(50, 2, 0.0001, 2000);
    expect(render(read(objects)).report.pixels.atRisk).toBe(0);
    expect(render(read(objects, {}, close)).report.pairs).toMatchObject([{ front: 'decal', back: 'wall' }]);
    const reversed = read(objects, { reversedDepthBuffer: true, format: 'float32' }, close);
    expect(render(reversed).report.pixels.atRisk).toBe(0);
  });

  test('a saved scene renders the same', () => {
    const tinted = new THREE.SphereGeometry(1, 8, 6);
    tinted.setAttribute('color', new THREE.BufferAttribute(tinted.attributes.normal.array.map(Math.abs), 3));
    const glass = card('glass', -3, basic({ transparent: true, opacity: 0.4, color: 'blue' }));
    const objects = [wall(), card('decal'), glass, card('ball', -5, basic({ vertexColors: true }), tinted)];
    const camera = lens();
    camera.position.set(1, 2, 3);
    camera.lookAt(0, 0, -5);
    const scene = read(objects, { size: [200, 100], logarithmicDepthBuffer: true }, camera);
    const [before, after] = [scene, createScene(formatSceneFile(scene.file))].map((each) => render(each));
    expect(before.report.pixels.fighting).toBeGreaterThan(0);
    expect(after.report).toEqual(before.report);
    for (const plane of [({ image }) => image.data, ({ depth }) => depth]) {
      expect(Buffer.from(plane(after).buffer).equals(Buffer.from(plane(before).buffer))).toBe(true);
    }
  });
});

describe('objects', () => {
  test('opaque ones go by material and then near to far, transmissive next, and transparent far to near', () => {
    const [first, second] = [basic(), basic()];
    const objects = [
      card('near glass', -2, basic({ transparent: true })),
      card('far glass', -9, basic({ transparent: true })),
      card('gem', -1, new THREE.MeshPhysicalMaterial({ transmission: 1 })),
      Object.assign(card('last', -1, first), { renderOrder: 1 }),
      card('second', -1, second),
      card('far', -8, first),
      card('near', -3, first),
    ];
    expect(names(read(objects))).toEqual(['near', 'far', 'second', 'last', 'gem', 'far glass', 'near glass']);
    expect(names(read(objects, { sortObjects: false }))).toEqual([
      'last',
      'second',
      'far',
      'near',
      'gem',
      'near glass',
      'far glass',
    ]);
  });

  test('names follow the tree, not the draw order', () => {
    const material = basic();
    const house = Object.assign(new THREE.Group(), { name: 'house' }).add(
      card('', -9, material),
      card('', -2, material),
    );
    const box = card('box', -5, [basic({ name: 'lid' }), basic()], new THREE.BoxGeometry());
    expect(names(read([house, box]))).toEqual(['house/PlaneGeometry#2', 'house/PlaneGeometry', 'box/lid', 'box/1']);
  });

  test('what is hidden, on another layer or cut away whole is left out, but not a child on the layer', () => {
    const elsewhere = card('elsewhere').add(card('child'));
    elsewhere.layers.set(3);
    const hidden = Object.assign(card('hidden').add(card('inner')), { visible: false });
    const discarded = card('discarded', -5, basic({ opacity: 0.2, alphaTest: 0.5 }));
    expect(names(read([elsewhere, hidden, card('unpainted', -5, basic({ visible: false })), discarded]))).toEqual([
      'child',
    ]);
  });

  test('a draw range keeps whole triangles and only their vertices', () => {
    const geometry = new THREE.PlaneGeometry(2, 2);
    geometry.setDrawRange(3, 5);
    const [{ mesh }] = read([card('half', -5, basic(), geometry)]).objects;
    expect([...mesh.positions]).toEqual([-1, -1, 0, 1, -1, 0, 1, 1, 0]);
  });

  test('a transparent material writes depth unless it says not to', () => {
    const settings = [
      { transparent: true },
      { transparent: true, depthWrite: false },
      { depthTest: false, side: THREE.BackSide },
    ];
    const { objects } = read(settings.map((each, at) => card('card', at - 9, basic({ opacity: 0.5, ...each }))));
    expect(objects).toMatchObject([
      { depthTest: false, cull: 'front', material: { alphaMode: 'opaque' } },
      { depthWrite: true, cull: 'back', material: { alphaMode: 'blend' } },
      { depthWrite: false, material: { alphaMode: 'blend' } },
    ]);
  });

  test('instances share one mesh, and take their own matrix and colour', () => {
    const trees = Object.assign(new THREE.InstancedMesh(new THREE.BoxGeometry(), basic(), 2), { name: 'tree' });
    trees.position.z = -10;
    trees.setMatrixAt(1, new THREE.Matrix4().makeTranslation(3, 0, 0));
    trees.setColorAt(1, new THREE.Color('red'));
    const { objects, file } = read([trees]);
    expect(objects[0].mesh).toBe(objects[1].mesh);
    expect([...objects[1].matrix.slice(12)]).toEqual([3, 0, -10, 1]);
    expect(file.objects).toMatchObject([
      { name: 'tree[0]', color: '#ffffff' },
      { name: 'tree[1]', color: '#ff0000' },
    ]);
  });

  test('a BatchedMesh keeps its live instances when earlier ones are deleted', () => {
    const batch = Object.assign(new THREE.BatchedMesh(8, 4, 6, basic()), { name: 'tile', sortObjects: false });
    const geometry = batch.addGeometry(new THREE.PlaneGeometry());
    for (let count = 0; count < 6; count++) batch.addInstance(geometry);
    for (const id of [0, 2]) batch.deleteInstance(id);
    batch.setVisibleAt(3, false);
    expect(names(read([batch]))).toEqual(['tile[1]', 'tile[4]', 'tile[5]']);
  });

  test('WebGPURenderer draws opaque ones near to far whatever their material, and transmissive among transparent', () => {
    const objects = [
      card('far', -8),
      card('near', -3),
      card('gem', -1, new THREE.MeshPhysicalMaterial({ transmission: 1 })),
      card('glass', -2, basic({ transparent: true })),
    ];
    const camera = Object.assign(lens(), { coordinateSystem: THREE.WebGPUCoordinateSystem });
    camera.updateProjectionMatrix();
    expect(names(read(objects, {}, camera))).toEqual(['near', 'far', 'glass', 'gem']);
  });

  test('an object inside a scene keeps its place in the world', () => {
    const parent = new THREE.Group().add(card('inner'));
    parent.position.x = 7;
    expect(fromThree(parent.children[0], lens()).objects[0].matrix[12]).toBe(7);
  });
});

describe('cameras', () => {
  test("the settings are three.js's, and the size has the camera's aspect", () => {
    const scene = read([card('card')]);
    expect(scene.size).toEqual([960, 480]);
    expect(scene.camera).toMatchObject({ position: [0, 0, 0], target: [0, 0, -1], fov: 50, near: 0.1, far: 2000 });
    expect(scene.depth).toMatchObject({ format: 'uint24', compare: 'less-equal', clipRange: '-1..1' });
    expect(scene.warnings).toEqual([]);
  });

  test('zoom narrows the field of view', () => {
    const camera = Object.assign(new THREE.PerspectiveCamera(90), { zoom: Math.sqrt(3) });
    camera.updateProjectionMatrix();
    expect(read([card('card')], {}, camera).camera.fov).toBeCloseTo(60, 9);
  });

  test('an off-centre orthographic camera moves to its centre, and ignores logarithmic depth', () => {
    const scene = read(
      [card('card')],
      { logarithmicDepthBuffer: true },
      new THREE.OrthographicCamera(0, 8, 4, 0, -1, 9),
    );
    expect(scene.camera).toMatchObject({ position: [4, 2, 0], height: 4, near: -1, far: 9 });
    expect(scene.depth.strategy.name).toBe('standard');
  });

  // r170 reverses depth in the renderer, and leaves the camera as it is.
  test.each([
    ['WebGPU', { coordinateSystem: THREE.WebGPUCoordinateSystem }, 'standard'],
    ['reversed', { _reversedDepth: true }, 'reversedDepth' in lens() ? 'reversed' : 'standard'],
  ])('a camera that a %s renderer has used keeps its planes', (_, state, strategy) => {
    const camera = Object.assign(lens(), state);
    camera.updateProjectionMatrix();
    const scene = read([card('card')], {}, camera);
    expect(scene).toMatchObject({ camera: { near: 0.1, far: 2000 }, strategy: { name: strategy }, warnings: [] });
  });

  test('a stale projection matrix wins, as it does in three.js, with a warning', () => {
    const scene = read([card('card')], {}, Object.assign(lens(), { near: 3 }));
    expect(scene.camera.near).toBeCloseTo(0.1, 12);
    expect(scene.warnings).toEqual([expect.stringMatching(/camera.near is 3.*has 0.1.*updateProjectionMatrix/)]);
  });

  test('an off-centre perspective view widens to a centred one, with a warning', () => {
    const camera = new THREE.PerspectiveCamera(90);
    camera.setViewOffset(100, 100, 50, 0, 50, 50);
    const scene = read([card('card')], {}, camera);
    expect(scene.camera.fov).toBeCloseTo(90, 9);
    expect(scene.warnings).toEqual([expect.stringContaining('off centre')]);
  });

  test('a size of another shape gets a warning', () => {
    expect(read([card('card')], { size: [100, 100] }).warnings).toEqual([expect.stringContaining('aspect is 2')]);
  });
});

describe('what cannot be followed', () => {
  const remote = () => {
    const mesh = new THREE.InstancedMesh(new THREE.BoxGeometry(), basic(), 1);
    mesh.position.x = -9000;
    mesh.setMatrixAt(0, new THREE.Matrix4().makeTranslation(9000, 0, -5));
    return mesh;
  };
  const broken = () => {
    const mesh = card('');
    mesh.geometry.computeBoundingSphere();
    mesh.geometry.attributes.position.setX(0, Number.NaN);
    return mesh;
  };
  const freed = () => {
    const mesh = card('');
    mesh.geometry.attributes.position.array = null;
    return mesh;
  };
  const painted = (settings) => card('', -5, basic(settings));

  test.each([
    ['lines, points and sprites', () => new THREE.Sprite(), 0],
    ['wireframes', () => painted({ wireframe: true }), 0],
    ['InstancedBufferGeometry', () => card('', -5, basic(), new THREE.InstancedBufferGeometry()), 0],
    ['custom shader', () => card('', -5, new THREE.ShaderMaterial()), 2],
    [
      'displacement map',
      () => card('', -5, new THREE.MeshStandardMaterial({ displacementMap: new THREE.Texture() })),
      2,
    ],
    ['alphaTest', () => painted({ alphaTest: 0.5, map: new THREE.Texture() }), 2],
    ['clipping planes', () => painted({ clippingPlanes: [new THREE.Plane()] }), 2],
    ['depthFunc', () => painted({ depthFunc: THREE.GreaterDepth }), 2],
    ["far from their mesh's origin", remote, 12],
    ['not finite', broken, 1],
    ['only on the GPU', freed, 0],
  ])('%s: a warning names the object', (words, make, triangles) => {
    const scene = read([card('plain'), Object.assign(make(), { name: 'odd' })]);
    expect(scene.warnings).toEqual([expect.stringMatching(new RegExp(`^"odd": .*${words}`))]);
    expect(render(scene).report.triangles).toBe(2 + triangles);
  });

  test('many objects with one problem make one warning', () => {
    const lines = [...'abcde'].map((name) => Object.assign(new THREE.Line(), { name }));
    expect(read([card('card'), ...lines]).warnings).toEqual([
      expect.stringContaining('"a", "b", "c" and 2 more: left out'),
    ]);
  });

  test('bad arguments and cameras are errors that say what to do', () => {
    const oblique = lens();
    oblique.projectionMatrix.elements[2] = 0.3;
    const skewed = Object.assign(lens(), { matrixWorldAutoUpdate: false });
    skewed.matrixWorldInverse.makeScale(2, 1, 1);
    expect(() => fromThree(lens(), new THREE.Scene())).toThrow('fromThree(scene, camera)');
    expect(() => read([card('card')], {}, new THREE.ArrayCamera())).toThrow('Pass one of its cameras');
    expect(() => read([card('card')], {}, oblique)).toThrow('oblique');
    expect(() => read([card('card')], {}, skewed)).toThrow('a scale of 1');
    expect(() => read([card('card')], { renderer: {} })).toThrow('WebGLRenderer or WebGPURenderer');
    expect(() => read([card('card')], { format: 'uint99' })).toThrow('uint99');
  });
});
