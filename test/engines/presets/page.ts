// Runs in Chromium. Each engine draws a model with its own defaults, and says what those were.

export interface Request {
  /** A data URL of a GLB. */
  model: string;
  size: [number, number];
  position: number[];
  target: number[];
  /** False turns multisampling off. */
  multisample: boolean;
  /** False turns CesiumJS's off. */
  logarithmic: boolean;
}

export interface Lens {
  near: number;
  far: number;
  fov: number;
}

/** The state of the last draw that wrote depth. */
const state = { compare: '', bits: 0, samples: 0 };

const { drawArrays } = WebGL2RenderingContext.prototype;
WebGL2RenderingContext.prototype.drawArrays = function (this: WebGL2RenderingContext, ...args) {
  if (this.isEnabled(this.DEPTH_TEST) && this.getParameter(this.DEPTH_WRITEMASK)) {
    const func = this.getParameter(this.DEPTH_FUNC);
    state.compare = { [this.LESS]: 'less', [this.LEQUAL]: 'less-equal' }[func] ?? String(func);
    state.bits = this.getParameter(this.DEPTH_BITS);
    state.samples = this.getParameter(this.SAMPLES);
  }
  drawArrays.apply(this, args);
};

function canvasOf([width, height]: Request['size']): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.style.cssText = `width: ${width}px; height: ${height}px`;
  return document.body.appendChild(canvas);
}

/** For each pixel, in rows from the top, its strongest channel from 1 to 3, or 0 for black. */
function channelsOf(canvas: HTMLCanvasElement): number[] {
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
  return Array.from({ length: data.length / 4 }, (_, pixel) => {
    const rgb = [...data.subarray(4 * pixel, 4 * pixel + 3)];
    return Math.max(...rgb) < 64 ? 0 : 1 + rgb.indexOf(Math.max(...rgb));
  });
}

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

async function cesium({ model, size, position, target, multisample, logarithmic }: Request) {
  const { Axis, Cartesian3, Math: Angles, Model, Scene } = globalThis.Cesium;
  const canvas = canvasOf(size);
  const scene = new Scene({ canvas, ...(!multisample && { msaaSamples: 1 }) });
  scene.rethrowRenderErrors = true;
  if (!logarithmic) scene.logarithmicDepthBuffer = false;
  const asWritten = { upAxis: Axis.Z, forwardAxis: Axis.X, environmentMapOptions: { enabled: false } };
  const drawn = scene.primitives.add(await Model.fromGltfAsync({ url: model, ...asWritten }));
  const { camera } = scene;
  camera.position = Cartesian3.fromArray(position);
  Cartesian3.subtract(Cartesian3.fromArray(target), camera.position, camera.direction);
  Cartesian3.normalize(camera.direction, camera.direction);
  Cartesian3.normalize(Cartesian3.cross(camera.direction, Cartesian3.UNIT_Y, camera.right), camera.right);
  Cartesian3.cross(camera.right, camera.direction, camera.up);
  while (!drawn.ready) {
    scene.render();
    await nextTask();
  }
  scene.render();
  const { near, far, fovy } = camera.frustum;
  const lens: Lens = { near, far, fov: Angles.toDegrees(fovy) };
  const planes: number[] = [...scene.frameState.frustumSplits];
  const result = { channels: channelsOf(canvas), lens, planes, ...state };
  scene.destroy();
  return result;
}

async function playcanvas({ model, size, position, target, multisample }: Request) {
  const { Application, Color, Entity, Vec3 } = globalThis.pc;
  const canvas = canvasOf(size);
  const app = new Application(canvas, multisample ? {} : { graphicsDeviceOptions: { antialias: false } });
  const asset = await new Promise((resolve, reject) =>
    app.assets.loadFromUrlAndFilename(model, 'model.glb', 'container', (error, loaded) =>
      error ? reject(new Error(error)) : resolve(loaded),
    ),
  );
  app.root.addChild(asset.resource.instantiateRenderEntity());
  const eye = new Entity();
  const { nearClip: near, farClip: far, fov } = eye.addComponent('camera', { clearColor: Color.BLACK });
  app.root.addChild(eye);
  eye.setPosition(...position);
  eye.lookAt(new Vec3(target));
  app.render();
  const result = { channels: channelsOf(canvas), lens: { near, far, fov }, planes: [near, far], ...state };
  app.destroy();
  return result;
}

const api = { cesium, playcanvas };
export type PageApi = typeof api;
Object.assign(globalThis, { engines: api });
