import { type GenericSchema, safeParse } from 'valibot';
import { formatKeyPath, type KeyPath } from '../../scene/fault.js';
import { isRecord } from '../../scene/fields.js';
import { LIMITS } from '../../scene/limits.js';
import { type SceneFile, sceneSchema } from '../../scene/schema.js';
import { counted } from '../../words.js';
import { foreignJsonOf } from '../common/foreign.js';
import { decodeText } from '../common/text.js';
import { locateInJson, parseJson } from './json-text.js';
import { withTypedPose } from './pose.js';
import { withSharedResolved } from './shared-values.js';
import { errorAt, keySource, locating, withSource } from './source.js';

/** Checks a value with a part of the schema, and returns a copy of it spelt one way. */
export function validate<Output>(schema: GenericSchema<unknown, Output>, value: unknown, source = keySource()): Output {
  const result = safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], message }] = result.issues;
  throw errorAt({ file: source.file, where: source.whereIs(path.map(({ key }) => key as string | number)) }, message);
}

/** The same for a whole scene that is already data. */
export function validateScene(value: unknown, source = keySource()): SceneFile {
  const file = locating(source, () => withSharedResolved(validate(sceneSchema, value, source)));
  return withSource(file, source);
}

/** Turns a path in the checked file into one in the text, where cameras and key frames may be bare lists. */
function spellingOf(value: unknown): (path: KeyPath) => KeyPath {
  const { cameras, path: keyFrames } = isRecord(value) ? value : { cameras: undefined, path: undefined };
  const names = Array.isArray(cameras)
    ? cameras.map((camera) => `${isRecord(camera) && typeof camera.name !== 'object' && camera.name}`)
    : undefined;
  const isBarePath = Array.isArray(keyFrames);
  return (path) => {
    const [first, second, ...rest] = path;
    if (first === 'cameras' && names && typeof second === 'string') return [first, names.lastIndexOf(second), ...rest];
    return first === 'path' && second === 'keys' && isBarePath ? [first, ...rest] : path;
  };
}

/** Reads the bytes or the text of a scene file. Faults that `buildScene` finds in it later also get their line. */
export function parseScene(source: Uint8Array | string, fileName: string): SceneFile {
  const refuse = (problem: string): never => {
    throw errorAt({ file: fileName }, problem);
  };
  if (source.length > LIMITS.sceneBytes) {
    refuse(
      `is over the limit of ${counted(LIMITS.sceneBytes, 'byte')} for a scene file. Move its meshes into a GLB model.`,
    );
  }
  const decoded = typeof source === 'string' ? source.replace(/\r\n?/g, '\n') : decodeText(source);
  const text = decoded.replace(/^\ufeff+/, '');
  if (text.trim() === '') refuse('is empty. The smallest scene is { "objects": [{ "shape": "box" }] }.');

  const value = parseJson(text, fileName);
  if (isRecord(value) && !('objects' in value)) {
    const foreign = foreignJsonOf(value);
    if (foreign) refuse(foreign);
    if ('asset' in value) refuse('is a glTF model, not a scene file. Rename it to end in .gltf.');
  }
  const spelt = spellingOf(value);
  const file = validateScene(value, {
    file: fileName,
    whereIs: (path) => {
      const key = formatKeyPath(path);
      return `${locateInJson(text, spelt(path))}${key && ` (${key})`}`;
    },
  });
  return withTypedPose(file);
}
