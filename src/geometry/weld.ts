const bits = new Float64Array(3);
const words = new Int32Array(bits.buffer);

function tableFor(count: number): Int32Array {
  return new Int32Array(1 << (33 - Math.clz32(count))).fill(-1);
}

/** The same for all vertices in one place. */
export function hashOfVertex(positions: ArrayLike<number>, vertex: number): number {
  // Adding 0 gives -0 the bits of 0.
  for (let axis = 0; axis < 3; axis++) bits[axis] = positions[3 * vertex + axis] + 0;
  let hash = 1;
  for (let at = 0; at < 6; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[at] ^ (words[at] >>> 17), 0x21f0aaad);
  return hash ^ (hash >>> 16);
}

/** For each vertex, the first that stands in the same place. Exporters split vertices at every seam. */
export function weld(positions: ArrayLike<number>): Uint32Array {
  const firsts = new Uint32Array(positions.length / 3);
  const table = tableFor(firsts.length);
  const coincide = (a: number, b: number): boolean =>
    positions[a] === positions[b] && positions[a + 1] === positions[b + 1] && positions[a + 2] === positions[b + 2];
  for (let vertex = 0; vertex < firsts.length; vertex++) {
    let slot = hashOfVertex(positions, vertex) & (table.length - 1);
    while (table[slot] >= 0 && !coincide(3 * table[slot], 3 * vertex)) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) table[slot] = vertex;
    firsts[vertex] = table[slot];
  }
  return firsts;
}
