// A scan's spots as a model of their own, to import beside the one that was scanned.

import { mat4 } from 'gl-matrix';
import { FLOAT } from '../formats/gltf/accessors.js';
import { ARRAY_BUFFER, BufferWriter, packGlb } from '../formats/gltf/edit/glb.js';
import { entryMatrix } from '../formats/scene-file/objects.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { boxOf } from '../geometry/polygon.js';
import { type Matrix, placementMatrix, transformed } from '../geometry/transform.js';
import { add, addScaled, cornerOf, scaled, type Vec3 } from '../geometry/vector.js';
import { LINEAR_OF_BYTE } from '../scene/color.js';
import { BACK, type Faces, FRONT, normalOf } from './faces.js';
import type { Grade } from './measure.js';
import type { DetailedScan } from './scan.js';
import { clearanceOf } from './sight.js';
import type { FoundSpot } from './spot.js';

/** As sRGB bytes: magenta, yellow and cyan, which few models have. */
export const GRADE_COLORS: Record<Grade, Vec3> = { plain: [255, 0, 200], slight: [255, 220, 0], alike: [0, 220, 255] };

/** A spot's triangles from its `at`, lifted off each side that is drawn, so that they do not fight in their turn. */
function trianglesOf(faces: Faces, { exposed }: FoundSpot, toFile: Matrix): Float32Array {
  const points: number[] = [];
  for (const piece of exposed.pieces) {
    const lift = Math.max(2 * clearanceOf(faces, piece), faces.scale.plainWidth / 2);
    for (const side of [FRONT, BACK].filter((own) => own & piece.sides)) {
      const offset = addScaled(scaled(exposed.at, -1), normalOf(faces, piece.over, side), lift);
      for (let at = 6; at < piece.polygon.length; at += 3) {
        for (const corner of side === FRONT ? [0, at - 3, at] : [0, at, at - 3]) {
          points.push(...transformed(toFile, add(cornerOf(piece.polygon, corner), offset), 0));
        }
      }
    }
  }
  return Float32Array.from(points);
}

function materialOf(grade: Grade): object {
  const color = GRADE_COLORS[grade].map((byte) => LINEAR_OF_BYTE[byte]);
  return {
    name: `zfight ${grade}`,
    pbrMetallicRoughness: { baseColorFactor: [...color, 1], metallicFactor: 0 },
    emissiveFactor: color,
    extensions: { KHR_materials_unlit: {} },
  };
}

/** A GLB with a node for each spot, in the order of the scan. A bare model's are in its file's own axes. */
export function markersOf(scene: Scene, { findings: { faces }, found }: DetailedScan): Uint8Array {
  const toFile = placementMatrix({});
  if (scene.bare) mat4.invert(toFile, entryMatrix(scene.file.objects[0]));
  const buffer = new BufferWriter();
  const accessors = found.map((spot) => {
    const points = trianglesOf(faces, spot, toFile);
    const box = boxOf(points);
    const layout = { bufferView: 0, byteOffset: buffer.add(points), componentType: FLOAT, type: 'VEC3' };
    return { ...layout, count: points.length / 3, min: box.slice(0, 3), max: box.slice(3) };
  });
  const names = found.map(({ spot }) => `${spot.fault} ${spot.grade}: ${spot.objects.join(' and ')}`);
  const nodes = found.map(({ spot: { grade, seen, area, objects, faces: numbers }, exposed }, mesh) => ({
    name: names[mesh],
    mesh,
    translation: transformed(toFile, add(exposed.at, faces.origin)),
    extras: { grade, seen, area, objects, faces: numbers },
  }));
  const grades = [...new Set(found.map(({ spot }) => spot.grade))];
  const contents = found.length > 0 && {
    scenes: [{ name: 'zfight markers', nodes: [...nodes.keys()] }],
    nodes,
    meshes: found.map(({ spot }, index) => ({
      name: names[index],
      primitives: [{ attributes: { POSITION: index }, material: grades.indexOf(spot.grade) }],
    })),
    materials: grades.map(materialOf),
    extensionsUsed: ['KHR_materials_unlit'],
    accessors,
    bufferViews: [{ buffer: 0, byteLength: buffer.length, byteStride: 12, target: ARRAY_BUFFER }],
    buffers: [{ byteLength: buffer.length }],
  };
  const json = {
    asset: { version: '2.0', generator: 'zfight' },
    scene: 0,
    scenes: [{ name: 'zfight markers' }],
    ...contents,
  };
  return packGlb(JSON.stringify(json), buffer.toBytes());
}
