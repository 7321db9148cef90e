export type { Advice, AdviceOptions, Cure as Fix, Diagnosis } from './advise/advice.js';
export type { CompareOptions, Comparison } from './advise/compare.js';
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
export { createScene } from './formats/scene-file/create-scene.js';
export { type SceneOverrides, withOverrides } from './formats/scene-file/overrides.js';
export { formatSceneFile } from './formats/scene-file/save-scene.js';
export type { Scene } from './formats/scene-file/scene.js';
export { type CameraView, cameraViews } from './formats/scene-file/views.js';
export { advise, compare } from './library/advise.js';
export { type FixOptions, type FixResult, fix } from './library/fix.js';
export { type LoadOptions, loadScene } from './library/load-scene.js';
export { PIXEL, probe, type Rendering, type RenderOptions, render } from './library/render.js';
export { type ScanOptions, scan } from './library/scan.js';
export { encodePng } from './node/png.js';
export { type PlotCurve, type PlotOptions, plotSteps } from './picture/plot.js';
export type { ViewName } from './picture/views.js';
export type { Probe, ProbedFragment } from './render/pipeline/probe.js';
export type { Cause, Pair, PixelCounts, Report } from './render/report/report.js';
export type { Scan } from './scan/scan.js';
export type { Spot } from './scan/spot.js';
export type { Image } from './scene/model.js';
export type { SceneFile } from './scene/schema.js';
