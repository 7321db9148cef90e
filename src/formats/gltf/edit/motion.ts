// Which triangles stay together, and are shown together, in every state of a file.

import { remembered } from '../../../cached.js';
import type { Matrix } from '../../../geometry/transform.js';
import type { GltfOrigin } from '../../../scene/model.js';
import { type Attribute, skinSetsOf, valuesAt } from '../../common/attributes.js';
import { type Stored, verticesOf } from '../../common/edit.js';
import { type Gltf, once } from '../document.js';
import { settersOf } from '../setters.js';
import { indicesIn, objectsIn, valueAt } from '../unchecked.js';
import { extensionsAbout, extensionsNaming, isStill, placementsOf } from './extensions.js';

/** What a node depends on. Each number is the nearest node at or above it that can do so, or -1. */
interface Carriers {
  moves: number;
  hides: number;
  scenes: string;
  /** In VRM 0, every node below a spring's root swings by itself. */
  swings: boolean;
}

const FIXED: Carriers = { moves: -1, hides: -1, scenes: '', swings: false };
const TRANSFORM = /^(translation|rotation|scale|matrix)/;

function carriersOf(gltf: Gltf): Carriers[] {
  const { json } = gltf;
  const placements = placementsOf(gltf);
  const joints = new Set(objectsIn(json.skins).flatMap((skin) => [skin.joints].flat().map(Number)));
  const groups = objectsIn(valueAt(json.extensions, 'VRM', 'secondaryAnimation', 'boneGroups'));
  const springs = new Set(groups.flatMap(({ bones }) => indicesIn(bones)));
  const scenes = new Map<number, string>();
  for (const [scene, { nodes }] of objectsIn(json.scenes).entries())
    for (const root of [nodes].flat().map(Number)) scenes.set(root, `${scenes.get(root) ?? ''}${scene},`);

  const carriers = placements.map(() => FIXED);
  for (const { index, node } of placements.toSorted((a, b) => a.depth - b.depth)) {
    const above = carriers[index];
    const set = settersOf(gltf, 'nodes', index).map(({ property }) => property);
    const isLoose =
      !extensionsAbout(gltf, 'nodes', index).every(isStill) ||
      extensionsNaming(gltf, 'meshes', node.mesh).length > 0 ||
      set.some((property) => property.startsWith('extensions') && !isStill(property.split('/')[1]));
    const swings = above.swings || springs.has(index);
    const moves = isLoose || swings || joints.has(index) || set.some((property) => TRANSFORM.test(property));
    carriers[index] = {
      moves: moves ? index : above.moves,
      hides: isLoose ? index : above.hides,
      scenes: above.scenes + (scenes.get(index) ?? ''),
      swings,
    };
    for (const child of node.children ?? []) carriers[child] = carriers[index];
  }
  return carriers;
}

/** What can move the vertices of a primitive within its node. */
export interface Deformers {
  positions: Attribute;
  attributes: readonly Attribute[];
  /** The offsets of each morph target, where it has any. */
  offsets: (Attribute | undefined)[];
  /** For each joint of its skin: the node, and the matrix in the default pose, which tells how it is bound. */
  skin?: { nodes: readonly number[]; matrices: Matrix[] };
}

export function motionIn(
  gltf: Gltf,
  { node, instance }: GltfOrigin,
  corners: Uint32Array,
  { positions, attributes, offsets, skin }: Deformers,
): Stored['motionOf'] {
  const { moves, hides, scenes } = once(gltf, 'carriers', () => carriersOf(gltf))[node];
  const shown = `${scenes} ${hides}`;
  const sets = skin ? skinSetsOf(attributes) : [];
  const bindings = once(gltf, 'bindings', () => ({ byMatrix: new Map<Matrix, number>(), byText: new Map() }));
  const bindingOf = (matrix: Matrix): number =>
    remembered(bindings.byMatrix, matrix, () => remembered(bindings.byText, matrix.join(), () => bindings.byText.size));

  /** `carrier` is the one node that a vertex follows rigidly, however it is bound to it. */
  function motionOfVertex(vertex: number): { carrier?: number; pulls: string; morphs: string } {
    // Instances share their node's transform, but each turns an offset its own way.
    const morphs = offsets
      .map((column) => (column ? valuesAt(column, vertex) : []))
      .flatMap((offset, target) => (offset.some(Boolean) ? `${node}.${instance}.${target}+${offset}` : []))
      .join(' ');
    if (!skin) return { carrier: moves, pulls: `${moves}.${node}.${instance}`, morphs };
    const pulls = sets.flatMap(({ joints, strengths }) => {
      const own = valuesAt(attributes[strengths], vertex);
      return valuesAt(attributes[joints], vertex).flatMap((joint, slot) => (own[slot] ? { joint, by: own[slot] } : []));
    });
    const texts = pulls.map(({ joint, by }) => `${skin.nodes[joint]}.${bindingOf(skin.matrices[joint])}*${by}`);
    const carrier = pulls.length === 1 ? skin.nodes[pulls[0].joint] : undefined;
    return { carrier, pulls: texts.sort().join(' ') || `unweighted ${node}`, morphs };
  }

  const rigid = `${shown} ${moves} `;
  if (!skin && !offsets.some(Boolean)) return () => rigid;
  return (triangle) => {
    const vertices = verticesOf({ corners }, triangle);
    const own = vertices.map(motionOfVertex);
    const [first, ...others] = own.map(({ carrier, pulls, morphs }) => `${shown} ${carrier ?? pulls} ${morphs}`);
    if (others.every((other) => other === first)) return first;
    // A triangle that bends stays only with its exact copy.
    return `${shown} ${own.map(({ pulls, morphs }, at) => `${valuesAt(positions, vertices[at])} ${pulls} ${morphs}`).sort()}`;
  };
}
