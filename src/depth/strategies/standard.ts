import { defineStrategy } from './define.js';

/** The projection's own z/w. */
export const standard = defineStrategy({
  name: 'standard',
  defaults: {},
  passes: ({ near, far }) => [{ near, far }],
});

/** 1 at the near plane and 0 at the far one, where a float's codes are densest. */
export const reversed = defineStrategy({
  name: 'reversed',
  defaults: {},
  passes: ({ near, far }) => [{ near, far, reversed: true }],
});
