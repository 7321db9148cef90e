// Each kind of change: what it is called, and what it does to a scene.

import type { SceneOverrides } from '../formats/scene-file/options.js';
import { withOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { lengthOf, type Vec3 } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import type { Change } from './advice.js';
import { withLeastNear, withPivots } from './cameras.js';
import { editObjects, recentred } from './edits.js';
import { decimal, listed, metres } from './words.js';

interface Effect {
  title: string;
  apply(scene: Scene): Scene;
  /** A scene has one strategy, so a second such change would undo the first. */
  isStrategy?: boolean;
  /** It undoes rounding that had shifted the original's outlines, by any number of pixels. */
  unrounds?: boolean;
  /** It parts faces by an amount that should also hold from farther away. */
  needsMargin?: boolean;
}

function describeMove({ name, by }: { name: string; by: Vec3 }): string {
  const axes = by.flatMap((value, axis) => (value === 0 ? [] : [`${value > 0 ? '+' : '-'}${'xyz'[axis]}`]));
  const length = lengthOf(by);
  if (axes.length === 1) return `${name} ${metres(length)} along ${axes[0]}`;
  return `${name} ${metres(length, 2)}, by (${by.map((value) => decimal(value)).join(', ')})`;
}

function describeOffsets(objects: readonly { name: string; factor: number; units: number }[]): string {
  const groups = groupBy(objects, ({ factor, units }) =>
    factor === 0 && units === 0 ? 'none' : `factor ${factor}, units ${units}`,
  );
  return [...groups].map(([values, own]) => `of ${listed(own, ({ name }) => name)} to ${values}`).join(', and ');
}

function describeRecentring(by: Vec3, meshes: readonly string[]): string {
  const vertices = `recentre the vertices of ${listed(meshes)}: in your exporter or loader, subtract a point of each mesh from them before they become float32, and add it to the object's position`;
  const scene = `recentre the scene: move every object and camera by (${by.join(', ')})`;
  return [meshes.length > 0 && vertices, by.some(Boolean) && scene].filter(Boolean).join('; and ');
}

const namesOf = (objects: readonly { name: string }[]): string => listed(objects, ({ name }) => name);

function setting(title: string, overrides: SceneOverrides): Effect {
  return { title, apply: (scene) => withOverrides(scene, overrides), isStrategy: 'strategy' in overrides };
}

export function effectOf(change: Change): Effect {
  switch (change.kind) {
    case 'near':
      return { title: `raise the near plane to ${change.near}`, apply: (scene) => withLeastNear(scene, change.near) };
    case 'far':
      return setting(`bring the far plane in to ${change.far}`, { far: change.far });
    case 'planes': {
      const { near, far } = change;
      return setting(`fit the planes to the scene: near ${near}, far ${far}`, { near, far });
    }
    case 'pivot':
      return {
        title: `pivot the camera on its near plane: near ${change.near}, with the eye that far back`,
        apply: withPivots,
      };
    case 'format':
      return setting(`use a ${change.format} depth buffer`, { format: change.format });
    case 'reversed': {
      const { format } = change;
      return setting(`use reversed depth in a ${format} buffer`, { strategy: 'reversed', format, clipRange: '0..1' });
    }
    case 'logarithmic': {
      const { kind: strategy, format } = change;
      return setting(`use logarithmic depth, written per pixel, in a ${format} buffer`, { strategy, format });
    }
    case 'partitioned':
      return setting(`use partitioned depth: draw the view in slices, each with far ${change.ratio} times its near`, {
        strategy: { name: 'partitioned', ratio: change.ratio },
      });
    case 'auto-bounds':
      return setting('fit the near and far planes to what is in view, every frame (auto-bounds)', {
        strategy: 'auto-bounds',
      });
    case 'per-pixel':
      return {
        title: `write ${change.strategy} depth per pixel, not per vertex`,
        apply: (scene) => withOverrides(scene, { strategy: { ...scene.depth.strategy, name: change.strategy } }),
        isStrategy: true,
      };
    case 'camera-relative': {
      const title = 'render relative to the camera: compose model and view in float64 (transform "separate")';
      return { ...setting(title, { transform: 'separate' }), unrounds: true };
    }
    case 'recentre': {
      const { by, meshes } = change;
      return { title: describeRecentring(by, meshes), apply: (scene) => recentred(scene, by, meshes), unrounds: true };
    }
    case 'offset':
      return {
        title: `set the polygon offset ${describeOffsets(change.objects)}`,
        apply: editObjects(change.objects, ({ factor, units }) => ({ polygonOffset: { factor, units } })),
        needsMargin: true,
      };
    case 'smaller-offset':
      return {
        title: `shrink the polygon offset ${describeOffsets(change.objects)}`,
        apply: editObjects(change.objects, ({ factor, units }, { polygonOffset: { clamp } }) => ({
          polygonOffset: { factor, units, ...(clamp !== 0 && { clamp }) },
        })),
      };
    case 'move':
      return {
        title: `move ${listed(change.objects, describeMove)}`,
        apply: editObjects(change.objects, ({ by }) => ({ move: by })),
        needsMargin: true,
      };
    case 'grow':
      return {
        title: `grow ${listed(change.objects, ({ name, by }) => `${name} ${metres(by)}`)} along ${change.objects.length > 1 ? 'their' : 'its'} normals`,
        apply: editObjects(change.objects, ({ by }) => ({ grow: by })),
        needsMargin: true,
      };
    case 'cull':
      return {
        title: `cull the back faces of ${namesOf(change.objects)}`,
        apply: editObjects(change.objects, () => ({ cull: 'back' })),
      };
    case 'remove':
      return {
        title: change.areCoarser
          ? `hide ${listed(change.objects, ({ name, copyOf }) => `${name} where ${copyOf} is drawn`)}`
          : `remove the duplicate${change.objects.length > 1 ? 's' : ''} ${namesOf(change.objects)}`,
        apply: editObjects(change.objects, () => ({ hidden: true })),
      };
  }
}

export function titleOf(changes: readonly Change[]): string {
  const text = changes.map((change) => effectOf(change).title).join('; and ');
  return text.charAt(0).toUpperCase() + text.slice(1);
}
