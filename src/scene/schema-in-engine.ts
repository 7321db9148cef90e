import * as v from 'valibot';
import { flag, integerIn, optional, record, text } from './fields.js';

const MOST_NAME_LENGTH = 1000;

/** What code in an engine must know of a draw that is not a whole mesh, standing where its vertices say. */
export const inEngine = record({
  name: optional(text, "Its mesh's own name."),
  group: optional(integerIn('an index from 0 up', 0, 0xffffffff), "Which of the geometry's groups it is."),
  posed: optional(flag, 'True if a skin, a morph or instancing places its vertices.'),
});
export type InEngine = v.InferOutput<typeof inEngine>;

/** In a page's answer or a capture, which nobody types: an unknown key is dropped, and a name has a limit. */
export const capturedInEngine: v.GenericSchema<unknown, InEngine> = v.object({
  name: v.optional(v.pipe(v.string(), v.maxLength(MOST_NAME_LENGTH))),
  group: v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(0))),
  posed: v.optional(v.boolean()),
} satisfies Record<keyof InEngine, unknown>);
