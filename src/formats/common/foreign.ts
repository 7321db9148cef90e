import { isRecord } from '../../scene/fields.js';

const BLENDER = 'Import it in Blender, and export it as glTF.';
const TILES =
  'Check the GLB files of its tiles. To get one from a b3dm: 3d-tiles-tools b3dmToGlb -i in.b3dm -o out.glb';

export const GLTF_1 = 'glTF 1.0 files are not read. Convert it to glTF 2.0: gltf-pipeline -i in.gltf -o out.glb';

/** The 3D formats that we do not read, by extension, each with a way to convert it. */
const FORMATS: [extensions: RegExp, name: string, way: string][] = [
  [/\.fbx$/i, 'FBX', 'Convert it with FBX2glTF, or import it in Blender and export it as glTF.'],
  [/\.ifc(zip|xml)?$/i, 'IFC', 'Convert it with IfcOpenShell: IfcConvert in.ifc out.glb'],
  [/\.(b3dm|i3dm|pnts|cmpt|3tz)$/i, '3D Tiles', TILES],
  [/\.ply$/i, 'PLY', 'Convert it with Assimp: assimp export in.ply out.glb'],
  [/\.usd[acz]?$/i, 'USD', BLENDER],
  [/\.dae$/i, 'Collada', 'Convert it with Assimp: assimp export in.dae out.glb'],
  [/\.3mf$/i, '3MF', 'Convert it with Assimp: assimp export in.3mf out.glb'],
  [/\.3ds$/i, '3DS', 'Convert it with Assimp: assimp export in.3ds out.glb'],
  [/\.blend$/i, 'Blender', 'Open it in Blender, and export it as glTF.'],
  [/\.abc$/i, 'Alembic', BLENDER],
  [/\.(step|stp|iges|igs)$/i, 'CAD', 'Open it in FreeCAD, and export it as glTF.'],
  [/\.(max|skp|3dm|rvt|c4d)$/i, 'Native', 'Export it as glTF or OBJ.'],
];

/** For a 3D file of a format that we do not read: what it is, and what to do. */
export function foreignFormatOf(path: string): string | undefined {
  const [, name, way] = FORMATS.find(([extensions]) => extensions.test(path)) ?? [];
  return name && `${name} files are not read. ${way}`;
}

/** The same for JSON that is easily taken for glTF 2.0. */
export function foreignJsonOf(json: unknown): string | undefined {
  if (!isRecord(json)) return undefined;
  if ('asset' in json && 'root' in json && !('nodes' in json))
    return `is a 3D Tiles tileset, which is not read. ${TILES}`;
  // Version 1.0 need not say so, but it keeps its items by name and not in lists.
  const version = isRecord(json.asset) ? json.asset.version : undefined;
  const isStated = typeof version === 'string' || typeof version === 'number';
  const isFirst = isStated ? /^1(\.|$)/.test(String(version)) : isRecord(json.meshes) && isRecord(json.accessors);
  return isFirst ? GLTF_1 : undefined;
}
