interface ArrayKind<T> {
  new (buffer: ArrayBufferLike): T;
  BYTES_PER_ELEMENT: number;
}

/** A typed array of zeros. If it is `shared`, a thread that is sent it gets the same memory and no copy. */
export function sharedArray<T>(kind: ArrayKind<T>, length: number, shared: boolean): T {
  return new kind(new (shared ? SharedArrayBuffer : ArrayBuffer)(length * kind.BYTES_PER_ELEMENT));
}

/** False in a page that is not isolated. It has no threads to share with either. */
export const CAN_SHARE = typeof SharedArrayBuffer !== 'undefined';
