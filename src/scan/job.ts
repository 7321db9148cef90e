// How threads share the search for faces that touch. All of a job's arrays are in shared memory.

import { markContacts } from './contact.js';
import type { Geometry } from './faces.js';

/** Faces in one thread's turn. */
export const CHUNK = 4096;

export interface ContactJob {
  geometry: Geometry;
  marks: Uint8Array;
  /** 1 for each chunk that is finished. */
  done: Uint8Array;
  /** The first chunk that no thread has taken. */
  next: Int32Array;
}

export function searchChunk({ geometry, marks, done }: ContactJob, chunk: number): void {
  markContacts(geometry, marks, CHUNK * chunk, CHUNK * (chunk + 1));
  Atomics.store(done, chunk, 1);
}

export function takeChunks(job: ContactJob, onShare: (share: number) => void): void {
  for (let chunk = Atomics.add(job.next, 0, 1); chunk < job.done.length; chunk = Atomics.add(job.next, 0, 1)) {
    onShare(chunk / job.done.length);
    searchChunk(job, chunk);
  }
}
