export type { Advice, AdviceOptions, Diagnosis, Fix } from './advice/advice.js';
export type { CompareOptions, Comparison } from './advice/compare.js';
export type { Curve } from './depth/curve.js';
export {
  cameraPivot,
  type Fit,
  type FitOptions,
  fitPlanes,
  type LeastNearOptions,
  leastNear,
  type Pivot,
  type PivotOptions,
} from './depth/precision.js';
export { type PrecisionTable, precisionCurve, precisionTable, type TableOptions } from './depth/precision-table.js';
export { defineStrategy } from './depth/strategies/index.js';
export type { Pass, Strategy, StrategyContext } from './depth/strategy.js';
export { ZFightError } from './errors.js';
export { type PlotCurve, type PlotOptions, plotSteps } from './image/plot.js';
export type { ViewName } from './image/views.js';
export { createScene } from './load/create-scene.js';
export { type SceneOverrides, withOverrides } from './load/overrides.js';
export { formatSceneFile } from './load/save-scene.js';
export type { Scene } from './load/scene.js';
export { type CameraView, cameraViews } from './load/views.js';
export { advise, compare } from './node/advise.js';
export { type FixOptions, type FixResult, fix } from './node/fix.js';
export { type LoadOptions, loadScene } from './node/load-scene.js';
export { encodePng } from './node/png.js';
export { PIXEL, probe, type Rendering, type RenderOptions, render } from './node/render.js';
export { type ScanOptions, scan } from './node/scan.js';
export type { Scan } from './overlap/scan.js';
export type { Spot } from './overlap/spot.js';
export type { Probe, ProbedFragment } from './pipeline/probe.js';
export type { Cause, Pair, PixelCounts, Report } from './report/report.js';
export type { Image } from './scene/model.js';
export type { SceneFile } from './scene/schema.js';
