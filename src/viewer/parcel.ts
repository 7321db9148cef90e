// Plain data as compact bytes. Unlike JSON, it keeps typed arrays, -0 and Infinity exact, and shared objects shared.

import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { joinedBytes } from '../lists.js';

const ARRAY_KINDS = { Uint8Array, Uint32Array, Float32Array, Float64Array };
type ArrayName = keyof typeof ARRAY_KINDS;
const LENGTH_BYTES = 4;

type Value = null | boolean | number | string | ['number', string] | ['list', Value[]] | ['node', number];
/** A node refers only to those before it. A typed array's bytes follow the JSON, in the order of the nodes. */
type Node = ['record' | 'map', [string, Value][]] | [ArrayName, number];

export function pack(data: unknown): Uint8Array {
  const nodes: Node[] = [];
  const blocks: ArrayBufferView[] = [];
  const numbered = new Map<object, number>();

  function nodeOf(item: object): Node {
    if (ArrayBuffer.isView(item)) {
      const kind = (Object.keys(ARRAY_KINDS) as ArrayName[]).find((name) => item instanceof ARRAY_KINDS[name]);
      if (!kind) throw new Error(`a parcel cannot hold a ${item.constructor.name}`);
      blocks.push(item);
      return [kind, item.byteLength];
    }
    const entries = (item instanceof Map ? [...item] : Object.entries(item)).filter(([, own]) => own !== undefined);
    return [item instanceof Map ? 'map' : 'record', entries.map(([key, own]) => [key, encode(own)])];
  }

  function encode(item: unknown): Value {
    if (Object.is(item, -0)) return ['number', '-0'];
    if (typeof item === 'number' && !Number.isFinite(item)) return ['number', String(item)];
    if (typeof item !== 'object' || item === null) return item as Value;
    if (Array.isArray(item)) return ['list', item.map(encode)];
    const number = numbered.get(item) ?? nodes.push(nodeOf(item)) - 1;
    numbered.set(item, number);
    return ['node', number];
  }

  const json = strToU8(JSON.stringify([encode(data), nodes]));
  const length = new DataView(new ArrayBuffer(LENGTH_BYTES));
  length.setUint32(0, json.length, true);
  return deflateSync(joinedBytes([length, json, ...blocks]), { level: 4 });
}

export function unpack(parcel: Uint8Array): unknown {
  const bytes = inflateSync(parcel);
  let at = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const [root, nodes]: [Value, Node[]] = JSON.parse(strFromU8(bytes.subarray(LENGTH_BYTES, at)));
  const built: unknown[] = [];

  function decode(value: Value): unknown {
    if (!Array.isArray(value)) return value;
    if (value[0] === 'number') return Number(value[1]);
    return value[0] === 'list' ? value[1].map(decode) : built[value[1]];
  }

  for (const [kind, content] of nodes) {
    if (typeof content === 'number') {
      built.push(new ARRAY_KINDS[kind as ArrayName](bytes.slice(at, at + content).buffer));
      at += content;
    } else {
      const entries = content.map(([key, value]) => [key, decode(value)] as const);
      built.push(kind === 'map' ? new Map(entries) : Object.fromEntries(entries));
    }
  }
  return decode(root);
}
