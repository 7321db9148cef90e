import { flag, integerIn, optional, record, text } from './fields.js';

/** `InEngine`, as scene files and captures both store it. */
export const inEngine = record({
  name: optional(text, "Its mesh's own name."),
  group: optional(integerIn('an index from 0 up', 0, 0xffffffff), "Which of the geometry's groups it is."),
  posed: optional(flag, 'True if a skin, a morph or instancing places its vertices.'),
});
