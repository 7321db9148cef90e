// What the code that runs in a user's page shares with the viewer and the recorder.

/** Long enough for any browser to have begun the download. */
const DOWNLOAD_MS = 60_000;

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

export function linkedProgram(gl: WebGL2RenderingContext, vertexSource: string, fragmentSource: string): WebGLProgram {
  const program = gl.createProgram();
  // The recorder's stand-in for a context has its methods, but not its constants.
  const { VERTEX_SHADER, FRAGMENT_SHADER } = WebGL2RenderingContext;
  for (const type of [VERTEX_SHADER, FRAGMENT_SHADER]) {
    const shader = gl.createShader(type) as WebGLShader;
    gl.shaderSource(shader, type === VERTEX_SHADER ? vertexSource : fragmentSource);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  gl.linkProgram(program);
  return program;
}
