import type { Matrix } from '../../geometry/transform.js';
import { groupBy } from '../../lists.js';
import type { GltfNode, GltfOrigin, Material, Mesh, ModelPart } from '../../scene/model.js';
import { allFitFloat32, identity, materialFor } from '../common/mesh.js';
import { checkLimit, omit, quote, SKIPPED_LINES, type Source, type Surfaces } from '../common/source.js';
import { cameraOf } from './cameras.js';
import { type Gltf, item, once, openGltf } from './document.js';
import { checkExtensions } from './extensions.js';
import { type GltfMaterial, lookOf } from './materials.js';
import { instanceCount, instanceMatrices, type PlacedNode, placeNodes } from './nodes.js';
import { readPrimitive } from './primitive.js';
import type { Primitive } from './schema.js';
import { skinOf } from './skin.js';
import { noteUris } from './uris.js';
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

/** One primitive of one node, whose material may still be waiting for its images. */
interface DraftPart {
  placement: PlacedNode;
  origin: GltfOrigin;
  facts: GltfNode;
  suffix: string;
  mesh: Mesh;
  look: GltfMaterial;
  /** One for each instance. */
  matrices: Matrix[];
  isInstanced: boolean;
}

function nodeFactsOf(gltf: Gltf, { node, where }: PlacedNode, all: PlacedNode[]): GltfNode {
  const bearers = once(gltf, 'bearers of names', () => groupBy(all, (other) => other.node.name));
  return {
    name: node.name || undefined,
    isUnique: bearers.get(node.name)?.length === 1,
    hasChildren: Boolean(node.children?.length),
    isSkinned: node.skin !== undefined,
    primitives: item(gltf, 'meshes', node.mesh as number, `${where}.mesh`).primitives.length,
  };
}

/** Those in the same pose share a mesh. */
async function addDrafts(gltf: Gltf, placement: PlacedNode, all: PlacedNode[], drafts: DraftPart[]): Promise<void> {
  const { node } = placement;
  const drawing = drawingOf(gltf, placement);
  const count = instanceCount(gltf, placement);
  const placed = count === undefined ? [placement.matrix] : await instanceMatrices(gltf, placement, count);
  const facts = nodeFactsOf(gltf, placement, all);
  const weights = node.weights ?? drawing.weights ?? [];

  for (const { primitive, where, index } of drawing.primitives) {
    const look = await lookOf(gltf, primitive, where);
    const suffix = drawing.primitives.length > 1 ? `:${look.name ?? index}` : '';
    const { skin, joints, mirrored } = await skinOf(gltf, primitive, placement, all);
    const mesh = await once(gltf, `mesh ${where} ${skin} ${mirrored} ${weights}`, () =>
      readPrimitive(gltf, primitive, where, placement.name + suffix, { weights, joints, mirrored }, look),
    );
    const origin = { node: placement.index, mesh: node.mesh as number, primitive: index };
    // Joints alone place a skinned mesh: glTF ignores its node's transform.
    const matrices = joints ? [identity()] : placed;
    drafts.push({ placement, origin, facts, suffix, mesh, look, matrices, isInstanced: count !== undefined });
  }
}

function addParts(source: Source, draft: DraftPart, material: Material, parts: ModelPart[]): void {
  const { placement, suffix, mesh, look, isInstanced } = draft;
  const { node, primitive } = draft.origin;
  const { path, joint } = placement;
  draft.matrices.forEach((matrix, instance) => {
    // Joined, a name is one flat string. Added up, it would keep all its parts.
    const name = isInstanced ? [placement.name, '[', instance, ']', suffix].join('') : placement.name + suffix;
    const origin = isInstanced ? { node, mesh: draft.origin.mesh, primitive, instance } : draft.origin;
    if (allFitFloat32(matrix))
      parts.push({ name, path, joint, origin, node: draft.facts, mesh, matrix, material, cull: look.cull });
    else omit(source, 'triangles', `Left out ${quote(name)}, whose transform is not finite.`);
  });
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
  noteUris(gltf);
  const { all, drawn } = placeNodes(gltf);
  const shown = drawn.filter((placement) => placement.visible && drawingOf(gltf, placement).primitives.length > 0);
  checkSize(gltf, shown);
  const drafts: DraftPart[] = [];
  for (const placement of shown) await addDrafts(gltf, placement, all, drafts);
  const parts: ModelPart[] = [];
  for (const draft of drafts)
    addParts(source, draft, materialFor(source, draft.mesh, await draft.look.material()), parts);
  return { parts, cameras: drawn.flatMap((placement) => cameraOf(gltf, placement) ?? []) };
}
