// Runs in Chromium. It draws with real three.js, and hands pixels back as base64.

import * as THREE from 'three';
import type { SceneObject } from '../../../src/scene/stage.js';
import { buildFixture, FIXTURE_SIZE } from './fixtures.js';

export interface PageScene {
  size: [number, number];
  camera: {
    position: number[];
    target: number[];
    up: number[];
    fov: number;
    height?: number;
    near: number;
    far: number;
  };
  format: 'uint16' | 'uint24' | 'float32';
  renderer: THREE.WebGLRendererParameters;
  /** Unless it is 0, all of an object's triangles have its first id. */
  samples: number;
  /** Base64 of float32 x, y and z, three vertices a triangle. */
  meshes: string[];
  objects: (Pick<SceneObject, 'cull' | 'polygonOffset'> & {
    mesh: number;
    matrix: number[];
    firstId: number;
  })[];
}

const DEPTH_TYPES = { uint16: THREE.UnsignedShortType, uint24: THREE.UnsignedIntType, float32: THREE.FloatType };
const SIDES = { none: THREE.DoubleSide, back: THREE.FrontSide, front: THREE.BackSide };

const encode = (bytes: Uint8Array): string =>
  Array.from({ length: Math.ceil(bytes.length / 0x6000) }, (_, part) =>
    btoa(String.fromCharCode.apply(null, bytes.subarray(0x6000 * part, 0x6000 * (part + 1)) as never)),
  ).join('');

function decode(text: string): Float32Array {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return new Float32Array(bytes.buffer);
}

const BYTES_OF = 'vec4 bytesOf(uint word) { return vec4((uvec4(word) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0; }';

/** three.js's own material, with a triangle's id for its colour. It is upside down: see `rendererFor`. */
function idMaterial(object: PageScene['objects'][number], idStep: number): THREE.Material {
  const { factor, units } = object.polygonOffset;
  const material = new THREE.MeshBasicMaterial({
    side: SIDES[object.cull],
    polygonOffset: factor !== 0 || units !== 0,
    polygonOffsetFactor: factor,
    polygonOffsetUnits: units,
  });
  material.onBeforeCompile = (shader) => {
    shader.uniforms.firstId = { value: object.firstId };
    shader.uniforms.idStep = { value: idStep };
    const end = /}\s*$/;
    shader.vertexShader = `uniform int firstId, idStep; flat out int id;\n${shader.vertexShader}`.replace(
      end,
      'id = firstId + idStep * (gl_VertexID / 3); gl_Position.y = -gl_Position.y; }',
    );
    shader.fragmentShader = `flat in int id; ${BYTES_OF}\n${shader.fragmentShader}`.replace(
      end,
      'gl_FragColor = bytesOf(uint(id)); }',
    );
  };
  return material;
}

const renderers = new Map<string, THREE.WebGLRenderer>();

/** WebGL fills the edges on the side of its first row, the bottom. Drawing upside down makes that the top. */
function rendererFor(parameters: THREE.WebGLRendererParameters, upsideDown: boolean): THREE.WebGLRenderer {
  const key = JSON.stringify([parameters, upsideDown]);
  const known = renderers.get(key);
  if (known) return known;
  const renderer = new THREE.WebGLRenderer(parameters);
  if (parameters.reversedDepthBuffer && !renderer.capabilities.reversedDepthBuffer) {
    throw new Error('this Chromium lacks EXT_clip_control');
  }
  if (upsideDown) {
    const gl = renderer.getContext();
    const frontFace = gl.frontFace.bind(gl);
    gl.frontFace = (mode) => frontFace(mode === gl.CW ? gl.CCW : gl.CW);
    gl.frontFace(gl.CCW);
    renderer.sortObjects = false;
    renderer.setClearColor(0, 0);
  }
  renderers.set(key, renderer);
  return renderer;
}

function cameraOf({ size, camera: { position, target, up, fov, height, near, far } }: PageScene): THREE.Camera {
  const aspect = size[0] / size[1];
  const camera =
    height === undefined
      ? new THREE.PerspectiveCamera(fov, aspect, near, far)
      : new THREE.OrthographicCamera((-height * aspect) / 2, (height * aspect) / 2, height / 2, -height / 2, near, far);
  camera.position.fromArray(position);
  camera.up.fromArray(up);
  camera.lookAt(new THREE.Vector3().fromArray(target));
  return camera;
}

/** WebGL reads no depth buffer back, so a shader copies its bits into a colour buffer. */
const depthCopy = new THREE.Mesh(
  new THREE.PlaneGeometry(2, 2),
  new THREE.ShaderMaterial({
    uniforms: { depths: { value: null } },
    vertexShader: 'void main() { gl_Position = vec4(position.xy, 0.5, 1.0); }',
    fragmentShader: `uniform highp sampler2D depths; ${BYTES_OF}
      void main() { gl_FragColor = bytesOf(floatBitsToUint(texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r)); }`,
    side: THREE.DoubleSide,
    depthTest: false,
  }),
);
depthCopy.frustumCulled = false;

function drawInto(
  renderer: THREE.WebGLRenderer,
  target: THREE.WebGLRenderTarget,
  scene: THREE.Object3D,
  camera: THREE.Camera,
): string {
  renderer.setRenderTarget(target);
  renderer.render(scene, camera);
  const bytes = new Uint8Array(4 * target.width * target.height);
  renderer.readRenderTargetPixels(target, 0, 0, target.width, target.height, bytes);
  return encode(bytes);
}

/** Rows from the top. */
function drawScene(description: PageScene) {
  const renderer = rendererFor(description.renderer, true);
  const geometries = description.meshes.map((positions) =>
    new THREE.BufferGeometry().setAttribute('position', new THREE.BufferAttribute(decode(positions), 3)),
  );
  const scene = new THREE.Scene();
  for (const object of description.objects) {
    const mesh = new THREE.Mesh(geometries[object.mesh], idMaterial(object, description.samples ? 0 : 1));
    mesh.matrixAutoUpdate = false;
    mesh.matrix.fromArray(object.matrix);
    scene.add(mesh);
  }
  const camera = cameraOf(description);
  const depthTexture = new THREE.DepthTexture(...description.size, DEPTH_TYPES[description.format]);
  const target = new THREE.WebGLRenderTarget(...description.size, { depthTexture, samples: description.samples });
  const copy = new THREE.WebGLRenderTarget(...description.size, { depthBuffer: false });
  const ids = drawInto(renderer, target, scene, camera);
  depthCopy.material.uniforms.depths.value = depthTexture;
  const depths = drawInto(renderer, copy, depthCopy, camera);
  for (const used of [target, copy, ...geometries]) used.dispose();

  const gl = renderer.getContext();
  if (gl.getError() !== gl.NO_ERROR) throw new Error('WebGL reported an error');
  const name = gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
  return {
    ids,
    depths,
    driver: `three.js r${THREE.REVISION}, ${name}`,
    subpixelBits: gl.getParameter(gl.SUBPIXEL_BITS),
  };
}

/** A scene on a canvas, exactly as its user would draw it. Rows from the bottom. */
function drawFixture(name: string): string {
  const { scene, camera, options = {} } = buildFixture(name);
  const { sortObjects = true, logarithmicDepthBuffer, reversedDepthBuffer } = options;
  const renderer = rendererFor({ logarithmicDepthBuffer, reversedDepthBuffer }, false);
  renderer.sortObjects = sortObjects;
  renderer.setSize(...FIXTURE_SIZE);
  renderer.render(scene, camera);
  const gl = renderer.getContext();
  const bytes = new Uint8Array(4 * FIXTURE_SIZE[0] * FIXTURE_SIZE[1]);
  gl.readPixels(0, 0, ...FIXTURE_SIZE, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return encode(bytes);
}

const api = { drawScene, drawFixture };
export type PageApi = typeof api;
Object.assign(globalThis, api);
