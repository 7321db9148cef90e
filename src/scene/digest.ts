/** Sixteen hex digits that tell two contents apart. It is quick and the same everywhere, and no defence against forgery. */
export function digest(arrays: Iterable<ArrayBufferView>): string {
  let first = 0x811c9dc5;
  let second = 0;
  const mix = (word: number): void => {
    first = Math.imul(first ^ word, 0x21f0aaad);
    first ^= first >>> 15;
    second = Math.imul(second + first, 0x735a2d97) ^ (second >>> 13);
  };
  for (const { buffer, byteOffset, byteLength } of arrays) {
    const view = new DataView(buffer, byteOffset, byteLength);
    let at = 0;
    for (; at + 4 <= byteLength; at += 4) mix(view.getInt32(at, true));
    for (; at < byteLength; at++) mix(view.getUint8(at));
    mix(byteLength);
  }
  return [first, second].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
