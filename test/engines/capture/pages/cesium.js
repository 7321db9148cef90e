import { GAP, has, STEP } from './options.js';

const { Cartesian3, Color, Matrix4, Transforms } = Cesium;
document.body.innerHTML =
  '<div style="width:240px;height:160px"></div><style>canvas{width:240px;height:160px;display:block}</style>';
const widget = new Cesium.CesiumWidget(document.body.firstChild, {
  baseLayer: false,
  scene3DOnly: true,
  skyBox: false,
  skyAtmosphere: false,
  msaaSamples: 1,
  useDefaultRenderLoop: false,
  creditContainer: document.createElement('div'),
});
const { scene, camera } = widget;
scene.globe.showGroundAtmosphere = false;
scene.fog.enabled = false;
scene.logarithmicDepthBuffer = !has('frustums');
const site = Transforms.eastNorthUpToFixedFrame(Cartesian3.fromDegrees(8, 47, 50));
const primitives = [
  [8, 6, 0, Color.BLUE],
  [3.4, 2.2, GAP, Color.RED],
].map(([width, height, z, color]) => {
  const geometry = Cesium.BoxGeometry.fromDimensions({
    dimensions: new Cartesian3(width, height, 2),
    vertexFormat: Cesium.PerInstanceColorAppearance.FLAT_VERTEX_FORMAT,
  });
  const geometryInstances = new Cesium.GeometryInstance({
    geometry,
    modelMatrix: Matrix4.fromTranslation(new Cartesian3(0, 0, z - 1)),
    attributes: { color: Cesium.ColorGeometryInstanceAttribute.fromColor(color) },
  });
  const appearance = new Cesium.PerInstanceColorAppearance({ flat: true, translucent: false, closed: true });
  return scene.primitives.add(
    new Cesium.Primitive({ geometryInstances, appearance, modelMatrix: site, asynchronous: false }),
  );
});

const noon = Cesium.JulianDate.fromIso8601('2020-06-21T12:00:00Z');
window.nudge = (step) => {
  camera.lookAtTransform(site, new Cartesian3(4, -6, 9 + step * STEP));
  widget.resize();
  scene.initializeFrame();
  scene.render(noon);
};
for (let calm = 0; calm < 3; calm = scene.globe.tilesLoaded && primitives.every(({ ready }) => ready) ? calm + 1 : 0) {
  window.nudge(0);
  await new Promise(requestAnimationFrame);
}
window.ready = true;
