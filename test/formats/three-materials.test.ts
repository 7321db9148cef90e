import { PNG } from 'pngjs';
import * as THREE from 'three';
import { describe, expect, test, vi } from 'vitest';
import { createScene, formatSceneFile, render, withOverrides } from '../../src/index.js';
import { saveThree } from '../../src/three.js';
import { basic, card, lens, names, read } from '../support/three.js';

/** A card fills this view, so each quarter of it is 400 pixels. */
const flat = (objects, options = {}) =>
  read(objects, { size: [40, 40], ...options }, new THREE.OrthographicCamera(-1, 1, 1, -1, 1, 10));
const counts = (objects) => render(flat(objects)).report.pixels;
const wall = (settings = { color: 'grey' }) => card('wall', -5, basic(settings));

/** Two by two, with the bottom left first. */
function texture(values, settings = {}, List = Uint8Array) {
  return Object.assign(new THREE.DataTexture(new List(values.flat()), 2, 2), { colorSpace: 'srgb' }, settings);
}
const [RED, CLEAR] = [
  [255, 0, 0, 255],
  [255, 0, 0, 0],
];
const corner = (settings) => texture([RED, CLEAR, CLEAR, CLEAR], settings);

/** Whether the top left, top right, bottom left and bottom right show anything. */
function quarters(material) {
  const { objectIds } = render(flat([card('card', -5, material)]));
  return [410, 430, 1210, 1230].map((pixel) => objectIds[pixel]).join('');
}

describe('textures', () => {
  const half = THREE.DataUtils.toHalfFloat;
  const mirrored = { wrapS: THREE.MirroredRepeatWrapping, offset: new THREE.Vector2(1, 0) };

  test.each([
    ['a map', { map: corner() }, '0010'],
    ['flipY', { map: corner({ flipY: true }) }, '1000'],
    [
      'an offset that repeats',
      { map: corner({ wrapS: THREE.RepeatWrapping, offset: new THREE.Vector2(0.5, 0) }) },
      '0001',
    ],
    ['an offset that is clamped', { map: corner({ offset: new THREE.Vector2(-0.5, 0) }) }, '0011'],
    ['a mirrored repeat', { map: corner(mirrored) }, '0001'],
    [
      'floats',
      { map: texture([1, 1, 1, 0.4, 1, 1, 1, 0.6, ...Array(8).fill(0)], { type: THREE.FloatType }, Float32Array) },
      '0001',
    ],
    [
      'half floats',
      {
        map: texture(
          [1, 1, 1, 0.4, 1, 1, 1, 0.6, ...Array(8).fill(0)].map(half),
          { type: THREE.HalfFloatType },
          Uint16Array,
        ),
      },
      '0001',
    ],
    [
      "an alphaMap's green",
      { alphaMap: texture([255, 0, 0, 255, 255, 0, 0, 255], { format: THREE.RGFormat }) },
      '0101',
    ],
    [
      'a map and an alphaMap that are laid differently',
      {
        map: texture([RED, RED, RED, CLEAR]),
        alphaMap: texture([0, 0, 0, 255, 0, 255, 0, 255], { format: THREE.RGFormat, flipY: true }),
      },
      '0011',
    ],
    ['opacity times alpha', { opacity: 0.6, map: texture([RED, [0, 0, 0, 200], CLEAR, CLEAR]) }, '0010'],
    ['alphaHash', { alphaTest: 0, alphaHash: true, map: corner() }, '0010'],
  ])('holes follow %s', (_, settings, shown) => {
    expect(quarters(basic({ alphaTest: 0.5, ...settings }))).toBe(shown);
  });

  test.each([{}, { transparent: true }])('a cut-out decal with %j fights only where it has texels', (settings) => {
    const decal = card('decal', -5, basic({ map: corner(), alphaTest: 0.5, ...settings }));
    expect(counts([wall(), decal])).toMatchObject({ atRisk: 400, visible: 400 });
    expect(flat([wall(), decal]).warnings).toEqual([]);
  });

  test('faces look unlike only where their texels differ', () => {
    const blue = [0, 0, 255, 255];
    const [plain, patched] = [texture([RED, RED, RED, RED]), texture([RED, blue, RED, RED])];
    expect(counts([wall({ map: plain }), wall({ map: patched })])).toMatchObject({ atRisk: 1600, visible: 400 });
    expect(counts([wall({ map: patched }), wall({ map: patched.clone() })]).visible).toBe(0);
    const glowing = (emissiveMap) => card('', -5, new THREE.MeshLambertMaterial({ emissive: 'white', emissiveMap }));
    expect(counts([glowing(plain), glowing(patched)]).visible).toBe(400);
  });

  test('a texture in linear light is the colour that its sRGB twin is', () => {
    const grey = (byte, colorSpace) => texture(Array(4).fill([byte, byte, byte, 255]), { colorSpace });
    expect(counts([wall({ map: grey(128, '') }), wall({ map: grey(188, 'srgb') })]).visible).toBe(0);
    expect(counts([wall({ map: grey(128, '') }), wall({ map: grey(128, 'srgb') })]).visible).toBe(1600);
  });

  test('one normal map looks unlike itself where it is laid differently', () => {
    const bumpy = (normalMap) => card('', -5, new THREE.MeshStandardMaterial({ normalMap }));
    const normals = corner();
    const shifted = normals.clone();
    expect(counts([bumpy(normals), bumpy(shifted)]).visible).toBe(0);
    shifted.offset.x = 0.25;
    expect(counts([bumpy(normals), bumpy(shifted)]).visible).toBe(1600);
  });

  test('vertex normals tell two faces apart only under a material that is lit by them', () => {
    const tilted = new THREE.PlaneGeometry(2, 2);
    tilted.attributes.normal.array.set(Array(4).fill([0.6, 0, 0.8]).flat());
    const visible = (material) => counts([card('flat', -5, material), card('tilted', -5, material, tilted)]).visible;
    expect(visible(new THREE.MeshStandardMaterial())).toBe(1600);
    expect(visible(new THREE.MeshStandardMaterial({ flatShading: true }))).toBe(0);
    expect(visible(basic())).toBe(0);
  });

  test('an image over 2048 wide is averaged down', () => {
    const stripes = new Uint8Array(4 * 4096).map((_, at) => (at & 4 ? 200 : 100));
    const map = Object.assign(new THREE.DataTexture(stripes, 4096, 1), { colorSpace: 'srgb' });
    const { image } = flat([wall({ map })]).objects[0].material.texture;
    expect(image).toEqual({ width: 2048, height: 1, data: new Uint8Array(4 * 2048).fill(150) });
  });

  test("a canvas from one of Node's packages is read through its context, and a blank mock is not", () => {
    const canvas = (bytes) => ({ width: 2, height: 2, getContext: () => ({ getImageData: () => ({ data: bytes }) }) });
    const drawn = new THREE.CanvasTexture(canvas(new Uint8ClampedArray([RED, CLEAR, CLEAR, CLEAR].flat())));
    expect(quarters(basic({ map: drawn, alphaTest: 0.5 }))).toBe('1000');
    const mocked = new THREE.CanvasTexture(canvas(new Uint8ClampedArray(16)));
    expect(flat([wall({ map: mocked })]).warnings).toEqual([expect.stringMatching(/^"wall": .*cannot be read/)]);
  });

  test.each([
    ['has not loaded', () => new THREE.Texture()],
    ['is a render target', () => new THREE.WebGLRenderTarget(2, 2).texture],
    [
      'is compressed',
      () => new THREE.CompressedTexture([{ width: 4, height: 4, data: new Uint8Array(8) }], 4, 4, 33777),
    ],
    ['has too little data', () => texture([RED])],
  ])('an object is named, and looks unlike others, if its texture %s', (_, make) => {
    const map = make();
    const scene = flat([wall({ map }), wall({ map })]);
    expect(scene.warnings).toEqual([expect.stringMatching(/^"wall", "wall#2": .*cannot be read/)]);
    expect(render(scene).report.pixels.visible).toBe(1600);
  });
});

describe('see-through materials', () => {
  function withVertexAlpha(material) {
    const geometry = new THREE.PlaneGeometry(2, 2);
    geometry.setAttribute('color', new THREE.Float32BufferAttribute(Array(4).fill([1, 1, 1, 0.3]).flat(), 4));
    return card('pane', -3, material, geometry);
  }
  const pane = (material) => card('pane', -3, material);
  const behind = (front) => counts([wall(), card('decal', -5, basic({ color: 'red' })), front]).visible;
  const tinted = texture(Array(4).fill([255, 255, 255, 80]));

  test.each([
    ['opacity', pane(basic({ transparent: true, opacity: 0.3 }))],
    ['transmission', pane(new THREE.MeshPhysicalMaterial({ transmission: 1 }))],
    ['a clear map', pane(basic({ transparent: true, map: tinted }))],
    ['a clear map with a low alphaTest', pane(basic({ transparent: true, map: tinted, alphaTest: 0.01 }))],
    ['a map that cannot be read', pane(basic({ transparent: true, map: new THREE.Texture() }))],
    ['vertex alpha', withVertexAlpha(basic({ transparent: true, vertexColors: true }))],
    ['additive blending', pane(basic({ color: 'navy', transparent: true, blending: THREE.AdditiveBlending }))],
    ['a ShadowMaterial', Object.assign(pane(new THREE.ShadowMaterial()), { receiveShadow: true })],
    ['a transparent shader', pane(new THREE.ShaderMaterial({ transparent: true }))],
  ])('a fight counts behind %s, which writes depth', (_, front) => {
    expect(flat([front]).objects[0].depthWrite).toBe(true);
    expect(behind(front)).toBe(1600);
  });

  test.each([
    ['opacity without transparent', pane(basic({ opacity: 0.3 }))],
    ['transparent with nothing clear', pane(basic({ transparent: true, map: texture([RED, RED, RED, RED]) }))],
    ['NoBlending', pane(basic({ transparent: true, opacity: 0.3, blending: THREE.NoBlending }))],
    ['vertex alpha without transparent', withVertexAlpha(basic({ vertexColors: true }))],
  ])('a fight is hidden behind %s', (_, front) => {
    expect(behind(front)).toBe(0);
  });

  test('a fight shows through the holes of a transparent cut-out, and not through the rest', () => {
    expect(behind(pane(basic({ transparent: true, alphaTest: 0.5, map: corner() })))).toBe(1200);
  });
});

describe('a mesh that writes no colour', () => {
  const ghost = (z, renderOrder, size, settings = {}) =>
    Object.assign(card('ghost', z, basic({ colorWrite: false, ...settings }), new THREE.PlaneGeometry(size, size)), {
      renderOrder,
    });
  const fight = () => [wall(), card('decal', -5, basic({ color: 'red' }))];

  test.each([
    ['it is drawn last', ghost(-5, 1, 1)],
    ['it is the depth pre-pass of a twin', ghost(-5, -1, 2)],
    ['it writes no depth', ghost(-5, -1, 1, { depthWrite: false })],
  ])('is left out if %s', (_, mesh) => {
    expect(names(flat([wall(), mesh]))).toEqual(['wall']);
  });

  test('hides a fight only if it is drawn before it', () => {
    expect(counts([...fight(), ghost(-3, -1, 1)]).visible).toBe(1200);
    expect(counts([...fight(), ghost(-3, 1, 1)]).visible).toBe(1600);
  });

  test('fights a wall that is drawn after it, and not one that is drawn before', () => {
    const button = Object.assign(card('button', -9), { renderOrder: 2 });
    expect(counts([wall(), ghost(-5, -1, 1)]).visible).toBe(400);
    expect(counts([wall(), ghost(-5, 1, 1), button]).visible).toBe(0);
  });
});

describe('shaders', () => {
  class Waving extends THREE.MeshBasicMaterial {
    onBeforeCompile() {}
  }
  class Inherited extends Waving {}
  class Plain extends THREE.MeshBasicMaterial {}

  test("a subclass's onBeforeCompile gets the warning, and a subclass without one does not", () => {
    const cards = [Waving, Inherited, Plain].map((Kind) => card(Kind.name, -5, new Kind()));
    expect(read(cards).warnings).toEqual([expect.stringMatching(/^"Waving", "Inherited": .*custom shader/)]);
  });

  test('node materials look alike by their colours, unless a node gives the colour', async () => {
    // r170 expects a page or a worker.
    vi.stubGlobal('self', globalThis);
    vi.stubGlobal('navigator', {});
    const { MeshBasicNodeMaterial } = await import('three/webgpu');
    vi.unstubAllGlobals();
    const pair = (settings) => [0, 1].map(() => card('', -5, Object.assign(new MeshBasicNodeMaterial(), settings)));
    expect(counts(pair({})).visible).toBe(0);
    expect(counts(pair({ colorNode: { isNode: true } })).visible).toBe(1600);
  });
});

describe('saving', () => {
  function forest() {
    const trees = new THREE.InstancedMesh(new THREE.PlaneGeometry(), basic({ map: corner(), alphaTest: 0.5 }), 50);
    for (let at = 0; at < 50; at++) trees.setMatrixAt(at, new THREE.Matrix4().makeTranslation(at / 50, 0, -5));
    return flat([wall(), trees, Object.assign(new THREE.Line(), { name: 'fence' })]);
  }

  test('a file holds a mesh and an image once, and opens with the same counts and warnings', () => {
    const scene = forest();
    const text = formatSceneFile(scene.file);
    const opened = withOverrides(createScene(text), { near: 1 });
    expect(Object.keys(JSON.parse(text).shared)).toHaveLength(4);
    expect(new Set(opened.objects.map(({ mesh }) => mesh)).size).toBe(2);
    expect(opened.warnings).toEqual([expect.stringContaining('"fence": left out')]);
    expect(render(opened).report).toEqual(render(scene).report);
    expect(render(opened).report.pixels.visible).toBeGreaterThan(0);
    expect(JSON.parse(formatSceneFile(createScene(text).file))).toEqual(JSON.parse(text));
  });

  test('its images are PNG files that another decoder reads', () => {
    const { png } = forest().file.objects[1].textures[0].image;
    expect([...PNG.sync.read(Buffer.from(png, 'base64')).data]).toEqual([RED, CLEAR, CLEAR, CLEAR].flat());
  });

  test('without a page, saveThree says what to do', () => {
    expect(() => saveThree(new THREE.Scene(), lens())).toThrow('formatSceneFile');
  });
});
