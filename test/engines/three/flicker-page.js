import * as THREE from 'three';
import { saveThree } from 'zfight/three';
import { badge, basic, card, draw, rendererOf, SIZE, srgb, stage } from './stage.js';

const wall = () => card('wall', basic({ color: 'white' }), 7);
const poster = (settings) => card('poster', basic({ color: 'red', ...settings }), 1.3, 7);

function pane(material, settings = {}) {
  const mesh = Object.assign(card('pane', material, 5), settings);
  mesh.geometry.setAttribute('color', new THREE.Float32BufferAttribute(Array(4).fill([0, 0, 1, 0.3]).flat(), 4));
  return mesh.translateZ(0.5);
}

const behind = (material, settings) => [wall(), poster(), pane(material, settings)];
const clear = () => srgb(new THREE.DataTexture(Uint8Array.of(0, 0, 255, 70), 1, 1));
const cutOut = (settings) => poster({ map: srgb(new THREE.CanvasTexture(badge())), alphaTest: 0.5, ...settings });
const ordered = (mesh, renderOrder) => Object.assign(mesh, { renderOrder });

const SCENES = {
  'behind opacity': () => behind(basic({ color: 'blue', transparent: true, opacity: 0.3 })),
  'behind transmission': () => behind(new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 })),
  'behind a clear map': () => behind(basic({ transparent: true, map: clear() })),
  'behind vertex alpha': () => behind(basic({ transparent: true, vertexColors: true })),
  'behind additive blending': () =>
    behind(basic({ color: 'navy', transparent: true, blending: THREE.AdditiveBlending })),
  'behind a ShadowMaterial': () => behind(new THREE.ShadowMaterial(), { receiveShadow: true }),
  'behind a late mesh without colour': () => behind(basic({ colorWrite: false }), { renderOrder: 1 }),
  'behind an early mesh without colour': () => behind(basic({ colorWrite: false }), { renderOrder: -1 }),
  'behind a transparent mesh that is solid': () => behind(basic({ color: 'blue', transparent: true })),
  'two panes in one plane': () => [
    card('glass', basic({ color: 'blue', transparent: true, opacity: 0.5 }), 7),
    ordered(poster({ transparent: true, opacity: 0.5 }), 1),
  ],
  'a cut-out on a wall': () => [wall(), cutOut()],
  'a transparent cut-out on a wall': () => [wall(), cutOut({ transparent: true })],
  'a transparent decal on a wall': () => [wall(), cutOut({ transparent: true, alphaTest: 0 })],
  'a late mesh without colour in a wall': () => [wall(), ordered(poster({ colorWrite: false }), 1)],
  'an early mesh without colour in a wall': () => [wall(), ordered(poster({ colorWrite: false }), -1)],
  'a mesh without colour that is drawn between two others': () => [
    ordered(wall(), 2),
    ordered(poster({ colorWrite: false }), 1),
    card('button', basic({ color: 'blue' }), 0.1).translateZ(0.3),
  ],
  'a depth pre-pass': () => [wall().add(ordered(card('pre-pass', basic({ colorWrite: false }), 7), -1))],
};

/** The pixels that change as the first object, which fills the view with one colour, takes each pose. */
function changing(renderer, { scene, camera }, poses) {
  const frames = poses.map(({ turn = 0, lift = 0 }) => {
    scene.children[0].rotation.z = turn;
    scene.children[0].position.z = lift;
    return draw(renderer, scene, camera);
  });
  const changes = (at) => frames.some((frame) => Math.abs(frame[at] - frames[0][at]) > 12);
  return [...Array(SIZE * SIZE).keys()].filter((pixel) => [0, 1, 2].some((channel) => changes(4 * pixel + channel)));
}

/** A turn within its plane changes only how its depths round. A lift to either side shows all that is at stake. */
export async function flickers() {
  const renderer = await rendererOf('webgl');
  const turns = Array.from({ length: 8 }, (_, frame) => ({ turn: 0.37 * frame }));
  return Object.entries(SCENES).map(([name, make]) => {
    const staged = stage(...make());
    const text = saveThree(staged.scene, staged.camera, { renderer });
    const atStake = changing(renderer, staged, [{ lift: 0.005 }, { lift: -0.005 }]).length;
    return { name, text, atStake, flickering: changing(renderer, staged, turns) };
  });
}
