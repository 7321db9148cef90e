// No engine. Both quads come from one buffer and one uniform block, which are written again for each draw.
import { mat4 } from 'gl-matrix';
import { GAP, has, STEP } from './options.js';

const gl = document.querySelector('canvas').getContext('webgl2', { antialias: false, stencil: true });
const program = gl.createProgram();
for (const [type, source] of [
  [
    gl.VERTEX_SHADER,
    `uniform Camera { mat4 viewProjection; mat4 model; }; uniform float bias; in vec3 position; out vec2 place;
    void main() { place = position.xy; gl_Position = viewProjection * (model * vec4(position, 1)); gl_Position.z -= bias * gl_Position.w; }`,
  ],
  [
    gl.FRAGMENT_SHADER,
    `uniform vec3 color; in vec2 place; out vec4 result;
    void main() { result = vec4(color, 1); ${has('ownDepth') ? 'gl_FragDepth = gl_FragCoord.z * gl_FragCoord.z;' : ''} }`,
  ],
]) {
  const shader = gl.createShader(type);
  gl.shaderSource(shader, `#version 300 es\nprecision highp float;\n${source}`);
  gl.compileShader(shader);
  gl.attachShader(program, shader);
}
if (has('feedback')) gl.transformFeedbackVaryings(program, ['place'], gl.INTERLEAVED_ATTRIBS);
gl.linkProgram(program);
gl.useProgram(program);
gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
gl.bufferData(gl.UNIFORM_BUFFER, 128, gl.DYNAMIC_DRAW);
gl.enableVertexAttribArray(0);
gl.enable(gl.DEPTH_TEST);

const AWAY = has('far') ? 3000 : 0;
function quad([width, height], z, color, bias = 0, mode = gl.TRIANGLE_STRIP) {
  const buffer = gl.createBuffer();
  const corners = [-width, -height, 0, width, -height, 0, -width, height, 0, width, height, 0];
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(corners), gl.STREAM_DRAW);
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  gl.bufferSubData(gl.UNIFORM_BUFFER, 64, new Float32Array(mat4.fromTranslation([], [AWAY, 0, AWAY + z])));
  gl.uniform3fv(gl.getUniformLocation(program, 'color'), color);
  gl.uniform1f(gl.getUniformLocation(program, 'bias'), bias);
  gl.drawArrays(mode, 0, 4);
  gl.deleteBuffer(buffer);
}

const [WALL, SIGN, BLUE, RED] = [
  [4, 3],
  [1.7, 1.1],
  [0, 0, 1],
  [1, 0, 0],
];
window.nudge = (step) => {
  const view = mat4.lookAt([], [AWAY + 4, 2, AWAY + 7 + step * STEP * (AWAY ? 5 : 1)], [AWAY, 0, AWAY], [0, 1, 0]);
  const projection = has('orthographic')
    ? mat4.ortho([], -6, 6, -4, 4, 0.5, 50)
    : mat4.perspective([], 1, 1.5, 0.5, 200);
  gl.bufferSubData(gl.UNIFORM_BUFFER, 0, new Float32Array(mat4.multiply([], projection, view)));
  gl.clearColor(0.2, 0.2, 0.2, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
  gl.depthFunc(gl.LEQUAL);
  if (has('stencil')) {
    gl.enable(gl.STENCIL_TEST);
    gl.stencilFunc(gl.ALWAYS, 1, 255);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.REPLACE);
    quad(SIGN, 0, RED);
    gl.stencilFunc(gl.NOTEQUAL, 1, 255);
    return quad(WALL, 0, BLUE);
  }
  const both = () => {
    quad(WALL, 0, BLUE);
    if (has('offset')) gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(-1, -4);
    quad(SIGN, GAP, has('alike') ? BLUE : RED, has('bias') ? 2e-4 : 0);
    gl.disable(gl.POLYGON_OFFSET_FILL);
  };
  if (has('prePass')) {
    gl.colorMask(false, false, false, false);
    both();
    gl.colorMask(true, true, true, true);
    gl.depthMask(false);
    gl.depthFunc(gl.EQUAL);
  }
  both();
  if (has('twice')) quad(WALL, 0, [0, 1, 1]);
  if (has('lines')) quad([1, 1], 1, RED, 0, gl.LINE_LOOP);
  gl.depthMask(true);
};
window.nudge(0);
window.ready = true;
