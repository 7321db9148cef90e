// Every kind of file that zfight knows. A row imports its code only when that is called, so that start-up stays short.

import type { Model } from '../scene/model.js';
import type { Editor, ModelFiles, Relocation } from './common/edit.js';
import { TILES } from './common/foreign.js';
import type { Source, Surfaces } from './common/source.js';

type Lazy<Arguments extends unknown[], Result> = () => Promise<(...input: Arguments) => Result | Promise<Result>>;

export interface ModelFormat<Name = string> {
  name: Name;
  /** In lower case. Outputs take the first. */
  extensions: string[];
  read: Lazy<[Source, Uint8Array], Surfaces | Model>;
  /** Left out, `fix` refuses the format. A buffer that changes is written to the path that `nameBuffer` gives. */
  edit?: Lazy<[Source, ModelFiles, nameBuffer: (index: number) => string], Editor>;
  /** Calls the source's `onReference` as `read` does, without reading the surfaces. Left out, it names no files. */
  noteReferences?: Lazy<[Source, Uint8Array], void>;
  /** The same file, naming its files where they have gone. */
  relocate?: Lazy<[Source, ModelFiles, Relocation], Uint8Array>;
  /** Refuses a file that is over the limits by its first bytes and its size, so that the rest need not be read. */
  checkHead?: Lazy<[Source, head: Uint8Array, size: number], void>;
  /** What its faces' numbers count, if not faces. */
  faceNoun?: string;
  /** It holds several scenes to choose from. */
  hasScenes?: boolean;
  /** It states its own camera and depth buffer, and `read` gives a whole model with that scene file. */
  isFrame?: boolean;
}

const row = <const Name>(format: ModelFormat<Name>): ModelFormat<Name> => format;

const GLTF = {
  read: async () => (await import('./gltf/index.js')).readGltf,
  edit: async () => (await import('./gltf/edit/index.js')).gltfEditor,
  noteReferences: async () => (await import('./gltf/named-files.js')).noteReferences,
  relocate: async () => (await import('./gltf/named-files.js')).relocate,
  hasScenes: true,
};

export const FORMATS = [
  row({ name: 'GLB', extensions: ['.glb', '.vrm'], ...GLTF }),
  row({ name: 'glTF', extensions: ['.gltf'], ...GLTF }),
  row({
    name: 'OBJ',
    extensions: ['.obj'],
    read: async () => (await import('./obj/index.js')).readObj,
    edit: async () => (await import('./obj/edit.js')).objEditor,
    noteReferences: async () => (await import('./obj/named-files.js')).noteReferences,
    relocate: async () => (await import('./obj/named-files.js')).relocate,
    faceNoun: 'line',
  }),
  row({
    name: 'STL',
    extensions: ['.stl'],
    read: async () => (await import('./stl/index.js')).readStl,
    checkHead: async () => (await import('./stl/index.js')).checkHead,
    edit: async () => (await import('./stl/edit.js')).stlEditor,
  }),
  row({
    name: 'capture',
    extensions: ['.zcap'],
    read: async () => (await import('./capture/index.js')).readCapture,
    isFrame: true,
  }),
];

const BLENDER = 'Import it in Blender, and export it as glTF.';
const assimp = (extension: string): string => `Convert it with Assimp: assimp export in.${extension} out.glb`;

/** The 3D formats that are not read, each with a way to convert it. */
const FOREIGN: [extensions: RegExp, name: string, way: string][] = [
  [/\.fbx$/i, 'FBX', 'Convert it with FBX2glTF, or import it in Blender and export it as glTF.'],
  [/\.ifc(zip|xml)?$/i, 'IFC', 'Convert it with IfcOpenShell: IfcConvert in.ifc out.glb'],
  [/\.(b3dm|i3dm|pnts|cmpt|3tz)$/i, '3D Tiles', TILES],
  [/\.ply$/i, 'PLY', assimp('ply')],
  [/\.usd[acz]?$/i, 'USD', BLENDER],
  [/\.dae$/i, 'Collada', assimp('dae')],
  [/\.3mf$/i, '3MF', assimp('3mf')],
  [/\.3ds$/i, '3DS', assimp('3ds')],
  [/\.blend$/i, 'Blender', 'Open it in Blender, and export it as glTF.'],
  [/\.abc$/i, 'Alembic', BLENDER],
  [/\.(step|stp|iges|igs)$/i, 'CAD', 'Open it in FreeCAD, and export it as glTF.'],
  [/\.(max|skp|3dm|rvt|c4d)$/i, 'Native', 'Export it as glTF or OBJ.'],
];

export const SCENE_EXTENSIONS = ['.json', '.jsonc'];

const endsIn = (path: string, extensions: string[]): boolean =>
  extensions.some((extension) => path.toLowerCase().endsWith(extension));

export const formatOf = (path: string) => FORMATS.find(({ extensions }) => endsIn(path, extensions));

export const isModelFile = (path: string): boolean => Boolean(formatOf(path) && !formatOf(path)?.isFrame);

export const isSceneFile = (path: string): boolean => endsIn(path, SCENE_EXTENSIONS);

/** For a 3D file of a format that is not read: what it is, and what to do. */
export function foreignFormatOf(path: string): string | undefined {
  const [, name, way] = FOREIGN.find(([extensions]) => extensions.test(path)) ?? [];
  return name && `${name} files are not read. ${way}`;
}

const listOf = (formats: ModelFormat[]): string =>
  formats
    .flatMap(({ extensions }) => extensions)
    .sort()
    .join(', ');

/** For help texts and messages. */
export const EXTENSIONS = {
  scene: SCENE_EXTENSIONS.join(', '),
  model: listOf(FORMATS.filter(({ isFrame }) => !isFrame)),
  frame: listOf(FORMATS.filter(({ isFrame }) => isFrame)),
  editable: listOf(FORMATS.filter(({ edit }) => edit)),
};
export const FILE_KINDS = `a scene (${EXTENSIONS.scene}) or a model (${EXTENSIONS.model})`;
