import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, zfight } from '../support/cli.js';
import { countsOn, drop, openMarked } from './page.js';

/** A red triangle in the plane of a grey one. */
const PAGE = `<!doctype html><canvas width=240 height=160></canvas><script>
const gl = document.querySelector('canvas').getContext('webgl2', { antialias: false });
const program = gl.createProgram();
for (const [kind, source] of [
  [gl.VERTEX_SHADER, 'in vec2 p; void main() { float w = 5. + p.x; gl_Position = vec4(2. * p, 1.02 * w - .2, w); }'],
  [gl.FRAGMENT_SHADER, 'uniform highp vec4 paint; out highp vec4 color; void main() { color = paint; }'],
]) {
  const shader = gl.createShader(kind);
  gl.shaderSource(shader, '#version 300 es\\n' + source);
  gl.compileShader(shader);
  gl.attachShader(program, shader);
}
gl.linkProgram(program);
gl.useProgram(program);
gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-1.5, -1.5, 2, -1.5, 0, 2, -0.5, -1, 0.8, -1, 0, 0.5]), gl.STATIC_DRAW);
gl.enableVertexAttribArray(0);
gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
gl.enable(gl.DEPTH_TEST);
requestAnimationFrame(function draw() {
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  for (const [first, green] of [[0, 0.8], [3, 0]]) {
    gl.uniform4f(gl.getUniformLocation(program, 'paint'), 0.8, green, green, 1);
    gl.drawArrays(gl.TRIANGLES, first, 3);
  }
  requestAnimationFrame(draw);
});
</script>`;

test('a capture has the counts of zfight render, whether the page was made for it or it is dropped', async () => {
  const cwd = folderWith({ 'index.html': PAGE });
  const flags = ['--size', '320x240', '--timeout', '120000', '-o', 'frame.zcap'];
  const { status, stderr } = zfight(['capture', 'index.html', ...flags], { cwd });
  expect(status, stderr).toBe(0);
  const bytes = readFileSync(join(cwd, 'frame.zcap'));
  const { page, json } = await openMarked({ 'frame.zcap': bytes });
  const { pixels } = json('render', 'frame.zcap');
  expect(pixels.atRisk).toBeGreaterThan(100);
  expect(await countsOn(page)).toEqual(pixels);
  await drop(page, { 'other.zcap': bytes });
  expect(await page.textContent('#file-name')).toBe('other.zcap');
  expect(await countsOn(page)).toEqual(pixels);
});
