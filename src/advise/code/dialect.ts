import type { Scene } from '../../formats/scene-file/scene.js';
import type { Vec3 } from '../../geometry/vector.js';
import { printable } from '../../words.js';
import type { Change } from '../advice.js';
import type { Part } from './parts.js';

export type Lines = string[];
export type SceneSetting = Exclude<Change, { objects: unknown }>;

/** A change to one object. */
export type PartEdit = { part: Part } & (
  | { kind: 'offset'; factor: number; units: number }
  | { kind: 'move'; by: Vec3 }
  | { kind: 'grow'; by: number }
  | { kind: 'cull' }
  | { kind: 'remove' }
);

/** Lines, or a sentence for what no pasted line can do. */
export type SettingWriter<Own> = (change: Own, scene: Scene) => Lines | string | undefined;

/** What one engine lets its user change, as lines to paste. */
export interface Dialect {
  /** A change that gets neither lines nor a sentence is one that the engine lacks. */
  settings: { [Kind in SceneSetting['kind']]?: SettingWriter<Extract<SceneSetting, { kind: Kind }>> };
  canFind(part: Part): boolean;
  canEdit(edit: PartEdit): boolean;
  /** Finds each part, and edits it alone: not its children, nor what shares its material or its mesh. */
  edit(edits: readonly PartEdit[], scene: Scene): Lines;
}

/** Any name as a string in JavaScript, C# or GDScript. Nothing in it can end the string, the line or a script element. */
export const quoted = (name = ''): string => printable(JSON.stringify(name)).replaceAll('<', '\\u003c');

export const float = (value: number): string => (/[.e]/.test(String(value)) ? String(value) : `${value}.0`);

export const list = (values: readonly number[], write: (value: number) => string = String): string =>
  values.map(write).join(', ');

export const block = (text: string): Lines => text.trim().split('\n');

export const braced = (lines: Lines, indent = '  '): Lines => ['{', ...lines.map((line) => indent + line), '}'];

/** A vector in a left-handed engine. Its glTF importer mirrors x, and a capture of it mirrors z. */
export function mirrored([x, y, z]: Vec3, { models }: Scene): Vec3 {
  return [...models.values()].some(({ parts }) => parts[0]?.node) ? [0 - x, y, z] : [x, y, 0 - z];
}

/** The three changes that only set planes. */
export function planeSettings(set: (plane: 'near' | 'far', distance: number) => string): Dialect['settings'] {
  return {
    near: ({ near }) => [set('near', near)],
    far: ({ far }) => [set('far', far)],
    planes: ({ near, far }) => [set('near', near), set('far', far)],
  };
}
