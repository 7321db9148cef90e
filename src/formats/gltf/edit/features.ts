// A set of feature ids with neither an attribute nor a texture takes each vertex's or instance's number for its id.
// An edit changes those numbers, so it writes them out first.

import { sequence } from '../../common/mesh.js';
import { type Accessor, FLOAT } from '../accessors.js';
import { isObject, type JsonObject, objectsIn, valueAt } from '../unchecked.js';

const PREFIX = '_FEATURE_ID_';

const setsOf = (features: unknown): JsonObject[] => objectsIn(valueAt(features, 'featureIds'));
const isImplied = ({ attribute, texture }: JsonObject): boolean => (attribute ?? texture ?? undefined) === undefined;

function freeNumber(attributes: object): number {
  let number = 0;
  while (`${PREFIX}${number}` in attributes) number++;
  return number;
}

/** The attribute to add, if EXT_mesh_features or EXT_instance_features implies one. */
export function impliedIds(features: unknown, attributes: object, count: number) {
  if (!setsOf(features).some(isImplied)) return undefined;
  const accessor: Accessor = { type: 'SCALAR', componentType: FLOAT, count, byteOffset: 0 };
  return { name: `${PREFIX}${freeNumber(attributes)}`, accessor, size: 1, data: new Float32Array(sequence(count)) };
}

/** The same extension, with that attribute named. `attributes` are still without it. */
export function withIdsStated(features: unknown, attributes: object): unknown {
  if (!isObject(features) || !setsOf(features).some(isImplied)) return features;
  const attribute = freeNumber(attributes);
  return { ...features, featureIds: setsOf(features).map((set) => (isImplied(set) ? { ...set, attribute } : set)) };
}
