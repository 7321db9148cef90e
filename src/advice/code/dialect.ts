import type { Scene } from '../../load/scene.js';
import type { Vec3 } from '../../scene/model.js';
import { printable } from '../../words.js';
import type { Change } from '../advice.js';
import type { Part } from './parts.js';

export type Lines = string[];
export type SceneChange = Exclude<Change, { objects: unknown }>;

/** A change to one object. */
export type Edit =
  | { kind: 'offset'; factor: number; units: number }
  | { kind: 'move'; by: Vec3 }
  | { kind: 'grow'; by: number }
  | { kind: 'cull' }
  | { kind: 'remove' };

/** What one engine lets its user change, as lines to paste. */
export interface Dialect {
  comment: string;
  /** A change that has no entry, or gets no lines, is one that the engine lacks. */
  settings: {
    [Kind in SceneChange['kind']]?: (change: Extract<SceneChange, { kind: Kind }>, scene: Scene) => Lines | undefined;
  };
  canEdit(part: Part, edit: Edit): boolean;
  /** Finds each part, and edits it alone: not its children, nor what shares its material or its mesh. */
  edit(edits: ReadonlyMap<Part, Edit[]>, scene: Scene): Lines;
}

/** Any name as a string in JavaScript, C# or GDScript. Nothing in it can end the string, the line or a script element. */
export const quoted = (name: string): string => printable(JSON.stringify(name)).replaceAll('<', '\\u003c');

export const list = (values: readonly number[], write: (value: number) => string = String): string =>
  values.map((value) => write(value)).join(', ');

export const block = (text: string): Lines => text.trim().split('\n');
export const indented = (lines: Lines, indent = '  '): Lines => lines.map((line) => indent + line);

/** Which axis a left-handed engine has the other way round. Its glTF importer mirrors x, and a capture of it mirrors z. */
export const mirrorOf = ({ models }: Scene): 'x' | 'z' => (models.size > 0 ? 'x' : 'z');

export const mirrored = ([x, y, z]: Vec3, axis: 'x' | 'z'): Vec3 => (axis === 'x' ? [0 - x, y, z] : [x, y, 0 - z]);

/** The three changes that only set planes. */
export function planeSettings(set: (plane: 'near' | 'far', distance: number) => string): Dialect['settings'] {
  return {
    near: ({ near }) => [set('near', near)],
    far: ({ far }) => [set('far', far)],
    planes: ({ near, far }) => [set('near', near), set('far', far)],
  };
}
