import * as THREE from 'three';
import { saveThree } from 'zfight/three';
import { badge, basic, card, draw, rendererOf, srgb, stage } from './stage.js';

const texels = () => badge().getContext('2d').getImageData(0, 0, 64, 64);

/** 16 by 16 blocks of DXT1 with one bit of alpha, each wholly red or wholly clear. */
function compressed() {
  const data = new Uint8Array(8 * 256);
  for (let at = 0; at < 256; at++) {
    const picks = at % 16 < 9 && at < 100 ? 0x55 : 0xff;
    data.set([0, 0, 0, 0xf8, picks, picks, picks, picks], 8 * at);
  }
  const texture = new THREE.CompressedTexture([{ data, width: 64, height: 64 }], 64, 64, THREE.RGBA_S3TC_DXT1_Format);
  return Object.assign(texture, { minFilter: THREE.LinearFilter });
}

async function video() {
  const canvas = badge();
  const context = Object.assign(canvas.getContext('2d'), {
    globalCompositeOperation: 'destination-over',
    fillStyle: 'black',
  });
  const paint = () => context.fillRect(0, 0, 64, 64);
  paint();
  const element = Object.assign(document.createElement('video'), { muted: true, srcObject: canvas.captureStream() });
  const redraw = setInterval(paint, 20);
  await element.play();
  clearInterval(redraw);
  return Object.assign(new THREE.VideoTexture(element), { needsUpdate: true });
}

function transformed() {
  const texture = new THREE.CanvasTexture(badge());
  texture.repeat.set(1.5, 1.2);
  texture.center.set(0.3, 0.6);
  return Object.assign(texture, { rotation: 0.4, wrapS: THREE.RepeatWrapping, wrapT: THREE.MirroredRepeatWrapping });
}

function drawnInto(renderer, type) {
  const target = new THREE.WebGLRenderTarget(64, 64, { type });
  const { scene, camera } = stage(card('inner', basic({ map: srgb(MAPS.canvas()), alphaTest: 0.5 })));
  scene.background = null;
  renderer.setRenderTarget(target);
  renderer.setClearAlpha(0);
  renderer.render(scene, camera);
  renderer.setRenderTarget(null);
  return target.texture;
}

const MAPS = {
  canvas: () => new THREE.CanvasTexture(badge()),
  'offscreen canvas': () => new THREE.CanvasTexture(badge(new OffscreenCanvas(1, 1))),
  'image element': () => new THREE.TextureLoader().loadAsync(badge().toDataURL()),
  ImageBitmap: async () => new THREE.Texture(await createImageBitmap(badge(), { premultiplyAlpha: 'none' })),
  DataTexture: () => Object.assign(new THREE.DataTexture(new Uint8Array(texels().data), 64, 64), { flipY: true }),
  'second uv set': () => Object.assign(new THREE.CanvasTexture(badge()), { channel: 1 }),
  transformed,
  compressed,
};

/** For each kind of texture, a cut-out as three.js draws it and as it is saved. */
export async function cutOuts(kind) {
  const renderer = await rendererOf(kind);
  const materials = {};
  for (const [name, make] of Object.entries(MAPS)) materials[name] = basic({ map: srgb(await make()), alphaTest: 0.5 });
  materials.alphaMap = basic({ map: srgb(MAPS.canvas()), alphaMap: transformed(), alphaTest: 0.1 });
  materials.video = basic({ alphaMap: await video(), alphaTest: 0.4 });
  for (const type of kind === 'webgl' ? [THREE.UnsignedByteType, THREE.HalfFloatType] : []) {
    materials[`render target of type ${type}`] = basic({ map: drawnInto(renderer, type), alphaTest: 0.5 });
  }
  return Object.entries(materials).map(([name, material]) => {
    const decal = card('decal', material);
    const { uv } = decal.geometry.attributes;
    decal.geometry.setAttribute('uv1', new THREE.BufferAttribute(uv.array.toReversed(), 2));
    const { scene, camera } = stage(decal);
    return { name, pixels: draw(renderer, scene, camera), text: saveThree(scene, camera, { renderer }) };
  });
}

export async function unreadable() {
  const closed = await createImageBitmap(badge());
  closed.close();
  const sources = {
    closed,
    loading: Object.assign(new Image(), { src: '/missing.png' }),
    video: document.createElement('video'),
  };
  const cards = Object.entries(sources).map(([name, source]) => card(name, basic({ map: new THREE.Texture(source) })));
  const { scene, camera } = stage(...cards);
  return saveThree(scene, camera);
}
