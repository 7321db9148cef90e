const BLENDER = 'Import it in Blender, and export it as glTF.';

/** The 3D formats that we do not read, by extension, each with a way to convert it. */
const FORMATS: [extensions: RegExp, name: string, way: string][] = [
  [/\.fbx$/i, 'FBX', 'Convert it with FBX2glTF, or import it in Blender and export it as glTF.'],
  [/\.ifc(zip|xml)?$/i, 'IFC', 'Convert it with IfcOpenShell: IfcConvert in.ifc out.glb'],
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
