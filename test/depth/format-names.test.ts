import { expect, test } from 'vitest';
import { createScene, leastNear, withOverrides } from '../../src/index.js';

test.each([
  ['depth16unorm', 'uint16', 16],
  ['depth24plus', 'uint24', 24],
  ['depth24plus-stencil8', 'uint24', 24],
  ['D24S8', 'uint24', 24],
  ['DXGI_FORMAT_D24_UNORM_S8_UINT', 'uint24', 24],
  ['gl.DEPTH_COMPONENT24', 'uint24', 24],
  ['GL_DEPTH_COMPONENT32', 'uint32', 32],
  ['GL_DEPTH_COMPONENT32F', 'float32', 24],
  ['depth32float', 'float32', 24],
  ['VK_FORMAT_D32_SFLOAT', 'float32', 24],
  ['MTLPixelFormatDepth32Float_Stencil8', 'float32', 24],
])('%s is %s in a file, an override and a formula', (format, own, bitsUnderOne) => {
  expect(createScene({ objects: [], depth: { format } }).depth.format).toBe(own);
  expect(withOverrides(createScene({ objects: [] }), { format }).depth.format).toBe(own);
  expect(leastNear({ far: 1, maxError: 0.5, format: format as never }).near).toBe(2 / 2 ** bitsUnderOne);
});

test('d32 could be either kind of 32 bits, and is refused', () => {
  expect(() => createScene({ objects: [] }, { format: 'd32' })).toThrow('depth32float');
});
