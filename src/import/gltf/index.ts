import { mat4 } from 'gl-matrix';
import type { ModelPart } from '../../scene/model.js';
import { allFitFloat32, identity, materialFor } from '../mesh.js';
import { checkLimit, omit, quote, SKIPPED_LINES, type Source, type Surfaces } from '../source.js';
import { cameraOf } from './cameras.js';
import { type Gltf, item, once, openGltf } from './document.js';
import { checkExtensions } from './extensions.js';
import { type Look, lookOf } from './materials.js';
import { instanceCount, instanceMatrices, type PlacedNode, placeNodes } from './nodes.js';
import { readPrimitive } from './primitive.js';
import type { Primitive } from './schema.js';
import { jointMatrices } from './skin.js';
import { hasTriangles, statedTriangles } from './vertices.js';

/** What a mesh has to draw. */
interface Drawing {
  primitives: { primitive: Primitive; where: string; index: number }[];
  triangles: number;
  weights?: number[];
}

function drawingOf(gltf: Gltf, { node, where: from }: PlacedNode): Drawing {
  return once(gltf, `drawing ${node.mesh}`, () => {
    const drawing: Drawing = { primitives: [], triangles: 0 };
    if (node.mesh === undefined) return drawing;
    const { primitives, weights } = item(gltf, 'meshes', node.mesh, `${from}.mesh`);
    for (const [index, primitive] of primitives.entries()) {
      const where = `meshes[${node.mesh}].primitives[${index}]`;
      if (!hasTriangles(primitive)) omit(gltf.source, 'lines', SKIPPED_LINES);
      else if (primitive.attributes.POSITION === undefined)
        omit(gltf.source, 'triangles', `${where} has no POSITION, so it is skipped.`);
      else {
        drawing.primitives.push({ primitive, where, index });
        drawing.triangles += statedTriangles(gltf, primitive, where);
      }
    }
    return { ...drawing, weights };
  });
}

/** Holds the counts that the file states against the limits, before any buffer is read. */
function checkSize(gltf: Gltf, placements: PlacedNode[]): void {
  let objects = 0;
  let triangles = 0;
  for (const placement of placements) {
    const drawing = drawingOf(gltf, placement);
    const copies = instanceCount(gltf, placement) ?? 1;
    objects += copies * drawing.primitives.length;
    triangles += copies * drawing.triangles;
  }
  checkLimit(gltf.source, 'triangles', triangles);
  checkLimit(gltf.source, 'objects', objects);
}

/** A part whose material may still be waiting for its images. */
type Draft = Omit<ModelPart, 'material' | 'cull'> & { look: Look };

/** Adds a part for each primitive of each instance of a node. Parts in the same pose share a mesh. */
async function addParts(gltf: Gltf, placement: PlacedNode, all: PlacedNode[], parts: Draft[]): Promise<void> {
  const { node, path } = placement;
  const drawing = drawingOf(gltf, placement);
  const count = instanceCount(gltf, placement);
  const matrices = count === undefined ? [placement.matrix] : await instanceMatrices(gltf, placement, count);
  const weights = node.weights ?? drawing.weights ?? [];

  for (const { primitive, where, index } of drawing.primitives) {
    const look = await lookOf(gltf, primitive, where);
    const suffix = drawing.primitives.length > 1 ? `:${look.name ?? index}` : '';
    const skin = 'JOINTS_0' in primitive.attributes && 'WEIGHTS_0' in primitive.attributes ? node.skin : undefined;
    const joints = skin === undefined ? undefined : await jointMatrices(gltf, skin, `${placement.where}.skin`, all);
    const mirrored = joints !== undefined && mat4.determinant(placement.matrix) < 0;
    const mesh = await once(gltf, `mesh ${where} ${skin} ${mirrored} ${weights}`, () =>
      readPrimitive(gltf, primitive, where, placement.name + suffix, { weights, joints, mirrored }, look),
    );
    const origin = { node: placement.index, mesh: node.mesh as number, primitive: index };
    // Joints alone place a skinned mesh: glTF ignores its node's transform.
    for (const [instance, matrix] of (joints ? [identity()] : matrices).entries()) {
      const name = placement.name + (count === undefined ? '' : `[${instance}]`) + suffix;
      if (allFitFloat32(matrix))
        parts.push({ name, path, origin: count === undefined ? origin : { ...origin, instance }, mesh, matrix, look });
      else omit(gltf.source, 'triangles', `Left out ${quote(name)}, whose transform is not finite.`);
    }
  }
}

/** No warning, as a default pose is all that most commands promise. */
function noteAnimations({ json, source }: Gltf): void {
  if (!Array.isArray(json.animations) || json.animations.length === 0) return;
  source.omissions.set('Its animations were not played: only the default pose is checked.', 'animations');
}

/** Reads glTF 2.0, as JSON or GLB: the chosen scene in its default pose. */
export async function readGltf(source: Source, bytes: Uint8Array): Promise<Surfaces> {
  const gltf = await openGltf(source, bytes);
  checkExtensions(gltf);
  noteAnimations(gltf);
  const { all, drawn } = placeNodes(gltf);
  const shown = drawn.filter((placement) => placement.visible && drawingOf(gltf, placement).primitives.length > 0);
  checkSize(gltf, shown);
  const drafts: Draft[] = [];
  for (const placement of shown) await addParts(gltf, placement, all, drafts);
  const parts: ModelPart[] = [];
  for (const { look, ...part } of drafts) {
    parts.push({ ...part, material: materialFor(source, part.mesh, await look.material()), cull: look.cull });
  }
  return { parts, cameras: drawn.flatMap((placement) => cameraOf(gltf, placement) ?? []) };
}
