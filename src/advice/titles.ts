import { groupBy } from '../lists.js';
import { length3 } from '../scene/math.js';
import type { Vec3 } from '../scene/model.js';
import type { Change } from './advice.js';
import { decimal, listed, metres } from './words.js';

function describeMove({ name, by }: { name: string; by: Vec3 }): string {
  const axes = by.flatMap((value, axis) => (value === 0 ? [] : [`${value > 0 ? '+' : '-'}${'xyz'[axis]}`]));
  const length = length3(...by);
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

function describe(change: Change): string {
  switch (change.kind) {
    case 'near':
      return `raise the near plane to ${change.near}`;
    case 'far':
      return `bring the far plane in to ${change.far}`;
    case 'planes':
      return `fit the planes to the scene: near ${change.near}, far ${change.far}`;
    case 'pivot':
      return `pivot the camera on its near plane: near ${change.near}, with the eye that far back`;
    case 'format':
      return `use a ${change.format} depth buffer`;
    case 'reversed':
      return `use reversed depth in a ${change.format} buffer`;
    case 'logarithmic':
      return `use logarithmic depth, written per pixel, in a ${change.format} buffer`;
    case 'partitioned':
      return `use partitioned depth: draw the view in slices, each with far ${change.ratio} times its near`;
    case 'auto-bounds':
      return 'fit the near and far planes to what is in view, every frame (auto-bounds)';
    case 'per-pixel':
      return `write ${change.strategy} depth per pixel, not per vertex`;
    case 'camera-relative':
      return 'render relative to the camera: compose model and view in float64 (transform "separate")';
    case 'recentre':
      return describeRecentring(change.by, change.meshes);
    case 'offset':
      return `set the polygon offset ${describeOffsets(change.objects)}`;
    case 'smaller-offset':
      return `shrink the polygon offset ${describeOffsets(change.objects)}`;
    case 'move':
      return `move ${listed(change.objects, describeMove)}`;
    case 'grow':
      return `grow ${listed(change.objects, ({ name, by }) => `${name} ${metres(by)}`)} along ${change.objects.length > 1 ? 'their' : 'its'} normals`;
    case 'cull':
      return `cull the back faces of ${listed(change.objects.map(({ name }) => name))}`;
    case 'remove':
      if (change.areCoarser)
        return `hide ${listed(change.objects, ({ name, copyOf }) => `${name} where ${copyOf} is drawn`)}`;
      return `remove the duplicate${change.objects.length > 1 ? 's' : ''} ${listed(change.objects, ({ name }) => name)}`;
  }
}

export function titleOf(changes: readonly Change[]): string {
  const text = changes.map(describe).join('; and ');
  return text.charAt(0).toUpperCase() + text.slice(1);
}
