import type { SceneFile } from '../../scene/schema.js';
import { withRepeatsShared } from './shared-values.js';

const LINE_WIDTH = 120;
const FIRST_KEYS = ['$schema', 'version', 'description', 'size', 'background', 'camera', 'cameras', 'path', 'depth'];

function entriesOf(value: object): [label: string, item: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ['', item]);
  return Object.entries(value).flatMap(([key, item]) =>
    item === undefined ? [] : [[`${JSON.stringify(key)}: `, item]],
  );
}

/** `used` is how much of the line its indent and key take. */
function format(value: unknown, indent: string, used: number): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value) && value.every((item) => typeof item === 'number')) return `[${value.join(', ')}]`;
  const inner = `${indent}  `;
  const items = entriesOf(value).map(([label, item]) => label + format(item, inner, inner.length + label.length));
  const [open, close, pad] = Array.isArray(value) ? ['[', ']', ''] : ['{', '}', items.length ? ' ' : ''];
  const line = open + pad + items.join(', ') + pad + close;
  if (used + line.length < LINE_WIDTH && !line.includes('\n')) return line;
  return `${open}\n${items.map((item) => inner + item).join(',\n')}\n${indent}${close}`;
}

/**
 * A scene file as JSON that people can read: each list of numbers stays on one line.
 *
 * @example
 * writeFileSync('fixed.json', formatSceneFile(scene.file));
 */
export function formatSceneFile(file: SceneFile): string {
  const stated = withRepeatsShared(file);
  const ordered = { ...Object.fromEntries(FIRST_KEYS.map((key) => [key, undefined])), ...stated };
  return `${format({ ...ordered, version: file.version ?? 1 }, '', LINE_WIDTH)}\n`;
}

const isAbsolute = (path: string): boolean => /^([a-z]:)?\//i.test(path);

/** The steps of an absolute path, from its root: "" or a drive. */
function stepsOf(path: string): string[] {
  const [root, ...rest] = path.split(/[\\/]/);
  const steps = [root.toUpperCase()];
  for (const step of rest) {
    if (step === '..') steps.length = Math.max(steps.length - 1, 1);
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps;
}

/** The file with its model paths, which start from the absolute folder `from`, made to start from the absolute folder `to`. */
export function rebaseModelPaths(file: SceneFile, from: string, to: string): SceneFile {
  const base = stepsOf(to);
  const rebase = (model: string): string => {
    if (isAbsolute(model)) return model;
    const steps = stepsOf(`${from}/${model}`);
    let shared = 0;
    while (shared < base.length && base[shared] === steps[shared]) shared++;
    // No relative path leads to another drive.
    return [...(shared ? base.slice(shared).map(() => '..') : []), ...steps.slice(shared)].join('/');
  };
  return {
    ...file,
    objects: file.objects.map((entry) => ('model' in entry ? { ...entry, model: rebase(entry.model) } : entry)),
  };
}
