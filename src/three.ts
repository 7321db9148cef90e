import type { Camera, Object3D } from 'three';
import { ZFightError } from './errors.js';
import { download } from './formats/common/browser.js';
import { CREATE_OPTIONS, type CreateOptions } from './formats/scene-file/options.js';
import { buildWithOverrides, checkOverrides } from './formats/scene-file/overrides.js';
import { validateScene } from './formats/scene-file/parse-scene.js';
import { formatSceneFile } from './formats/scene-file/save-scene.js';
import type { Scene } from './formats/scene-file/scene.js';
import { readThree } from './formats/three/index.js';
import { depthOf, RENDERER_OPTIONS, rendererSettingsOf, type ThreeRendererOptions } from './formats/three/renderer.js';
import { readOwnOptions } from './library/arguments.js';
import { LIMITS } from './scene/limits.js';
import { counted, toDigits } from './words.js';

/** The renderer or its settings, and those of `createScene`. */
export interface FromThreeOptions extends ThreeRendererOptions, Omit<CreateOptions, 'models' | 'camera' | 'up'> {}

const LONGER_SIDE = 960;

function sizeFor(aspect: number): number[] {
  const shorter = Math.max(Math.round(LONGER_SIDE * Math.min(aspect, 1 / aspect)), 1);
  return aspect < 1 ? [shorter, LONGER_SIDE] : [LONGER_SIDE, shorter];
}

function aspectWarnings([width, height]: Scene['size'], aspect: number): string[] {
  if (Math.abs(width - height * aspect) <= Math.max(aspect, 1)) return [];
  return [
    `the camera's aspect is ${toDigits(aspect, 4)}, which ${width}x${height} does not have. ` +
      'The view keeps its height and takes the shape of the image. Leave size out, or match the two.',
  ];
}

/**
 * What three.js would draw of a scene through a camera, as it stands now. It needs no WebGL.
 * `warnings` lists what it could not follow, and `file` can be saved with `formatSceneFile`.
 *
 * @example
 * expect(fromThree(scene, camera, { size: [1280, 720] })).toHaveNoZFighting();
 */
export function fromThree(scene: Object3D, camera: Camera, given: FromThreeOptions = {}): Scene {
  const options = readOwnOptions({ ...RENDERER_OPTIONS, ...CREATE_OPTIONS }, given);
  const settings = rendererSettingsOf(options, camera);
  const { objects, aspect, warnings, ...view } = readThree(scene, camera, settings);
  // Checking copies each list, so the meshes go round it: instances must go on sharing theirs.
  const file = validateScene({
    ...view,
    size: settings.size ?? sizeFor(aspect),
    depth: depthOf(settings, camera, view.camera),
    objects: objects.map(({ indices: _i, colors: _c, normals: _n, textures: _t, ...entry }) => ({
      ...entry,
      positions: [],
    })),
  });
  file.objects = objects;
  const { size = file.size as Scene['size'] } = checkOverrides(options);
  warnings.push(...settings.warnings, ...aspectWarnings(size, aspect));
  if (warnings.length > 0) file.warnings = warnings;
  return buildWithOverrides(file, options, { name: options.name, plugins: options.plugins });
}

/**
 * In a browser, downloads the scene as it stands now, with its textures, as one scene file: `scene.json`, unless
 * `name` gives another stem. It returns the file's text.
 *
 * @example
 * saveThree(scene, camera, { renderer }); // then: zfight view scene.json
 */
export function saveThree(scene: Object3D, camera: Camera, options: FromThreeOptions = {}): string {
  if (typeof document === 'undefined') {
    throw new ZFightError(
      'saveThree needs a page. Here, write formatSceneFile(fromThree(scene, camera).file) to a file.',
    );
  }
  const { name, file } = fromThree(scene, camera, options);
  const text = formatSceneFile(file);
  const blob = new Blob([text], { type: 'application/json' });
  if (blob.size > LIMITS.sceneBytes) {
    throw new ZFightError(
      `the scene takes ${counted(blob.size, 'byte')}, and a scene file may have ${counted(LIMITS.sceneBytes, 'byte')}. ` +
        'Pass a part of it, or hide some objects.',
    );
  }
  download(`${name}.json`, blob);
  return text;
}
