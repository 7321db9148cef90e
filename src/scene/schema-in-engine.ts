import type { InferOutput } from 'valibot';
import { flag, integerIn, optional, record, text } from './fields.js';

/** What code in an engine must know of a draw that is not a whole mesh, standing where its vertices say. */
export const inEngine = record({
  name: optional(text, "Its mesh's own name."),
  group: optional(integerIn('an index from 0 up', 0, 0xffffffff), "Which of the geometry's groups it is."),
  posed: optional(flag, 'True if a skin, a morph or instancing places its vertices.'),
});
export type InEngine = InferOutput<typeof inEngine>;
