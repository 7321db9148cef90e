// Draws frames with Mesa llvmpipe. It reads frames from standard input until that ends, and for each writes the
// driver's name, the times, the ids and the depths to standard output. llvmpipe.ts writes and reads these bytes.

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  uint32_t width, height, depthBits, isFloat, zeroToOne, lessEqual, samples, timedFrames, meshCount, passCount;
} Header;

typedef struct {
  uint32_t mesh, id, cullFace, frontFace, depthTest, depthWrite, colorWrite;
  float offsetFactor, offsetUnits, offsetClamp, rangeFrom, rangeTo, first[16], second[16];
} Draw;

typedef struct {
  uint32_t reversed, ownPlanes, drawCount;
  float constants[4];
} PassHeader;

typedef struct {
  char *vertexSource, *fragmentSource;
  GLuint name;
  GLint first, second, id, color, constants;
} Program;

typedef struct {
  PassHeader header;
  const Program *program;
  Draw *draws;
} Pass;

typedef struct {
  GLuint array, buffers[2];
  uint32_t indexCount;
} Mesh;

typedef struct {
  GLuint framebuffer, buffers[2];
} Target;

enum { MOST_PROGRAMS = 64, NAME_BYTES = 128 };

static PFNGLCLIPCONTROLPROC clipControl;
static PFNGLPOLYGONOFFSETCLAMPPROC polygonOffsetClamp;

static void fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  exit(1);
}

static void readInto(void *target, size_t bytes) {
  if (fread(target, 1, bytes, stdin) != bytes) fail("the input ends inside a frame");
}

// With a zero after it, so that text is terminated.
static void *readBlock(size_t bytes) {
  void *block = calloc(bytes + 1, 1);
  if (!block) fail("out of memory");
  readInto(block, bytes);
  return block;
}

static uint32_t readWord(void) {
  uint32_t word;
  readInto(&word, sizeof word);
  return word;
}

static void attachShader(GLuint program, GLenum kind, const char *source) {
  GLuint shader = glCreateShader(kind);
  glShaderSource(shader, 1, &source, NULL);
  glCompileShader(shader);
  GLint compiled;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  if (!compiled) {
    char log[4096];
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    fail(log);
  }
  glAttachShader(program, shader);
}

// Compiling takes longer than drawing a small frame, so programs are kept.
static const Program *readProgram(void) {
  static Program programs[MOST_PROGRAMS];
  static int count;
  char *vertex = readBlock(readWord());
  char *fragment = readBlock(readWord());
  for (int at = 0; at < count; at++) {
    if (strcmp(programs[at].vertexSource, vertex) || strcmp(programs[at].fragmentSource, fragment)) continue;
    free(vertex);
    free(fragment);
    return &programs[at];
  }
  if (count == MOST_PROGRAMS) fail("too many different shaders");
  GLuint name = glCreateProgram();
  attachShader(name, GL_VERTEX_SHADER, vertex);
  attachShader(name, GL_FRAGMENT_SHADER, fragment);
  glLinkProgram(name);
  programs[count] = (Program){vertex, fragment, name,
                              glGetUniformLocation(name, "first"), glGetUniformLocation(name, "second"),
                              glGetUniformLocation(name, "id"), glGetUniformLocation(name, "color"),
                              glGetUniformLocation(name, "constants")};
  return &programs[count++];
}

static uint32_t readBuffer(GLenum target, GLuint buffer) {
  uint32_t words = readWord();
  void *data = readBlock(4 * (size_t)words);
  glBindBuffer(target, buffer);
  glBufferData(target, 4 * (size_t)words, data, GL_STATIC_DRAW);
  free(data);
  return words;
}

static void readMesh(Mesh *mesh) {
  glGenVertexArrays(1, &mesh->array);
  glBindVertexArray(mesh->array);
  glGenBuffers(2, mesh->buffers);
  readBuffer(GL_ARRAY_BUFFER, mesh->buffers[0]);
  mesh->indexCount = readBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->buffers[1]);
  glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
  glEnableVertexAttribArray(0);
}

static void setUpTarget(const Header *header, const Target *target, int samples) {
  const GLuint *buffers = target->buffers;
  GLenum format = header->isFloat           ? GL_DEPTH_COMPONENT32F
                  : header->depthBits == 16 ? GL_DEPTH_COMPONENT16
                  : header->depthBits == 24 ? GL_DEPTH_COMPONENT24
                                            : GL_DEPTH_COMPONENT32;
  glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, buffers[0]);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_RGBA8, header->width, header->height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, buffers[0]);
  glBindRenderbuffer(GL_RENDERBUFFER, buffers[1]);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, header->width, header->height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, buffers[1]);
  GLint bits;
  glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_DEPTH_SIZE, &bits);
  if ((uint32_t)bits != header->depthBits) fail("Mesa has no depth buffer of that size");
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) fail("the framebuffer is incomplete");
  glViewport(0, 0, header->width, header->height);
  clipControl(GL_LOWER_LEFT, header->zeroToOne ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
}

static void enableIf(int on, GLenum capability) {
  if (on) glEnable(capability);
  else glDisable(capability);
}

static void drawObject(const Program *program, const Draw *draw, const Mesh *mesh) {
  const uint32_t id = draw->id;
  enableIf(draw->cullFace, GL_CULL_FACE);
  if (draw->cullFace) glCullFace(draw->cullFace);
  glFrontFace(draw->frontFace);
  enableIf(draw->depthTest, GL_DEPTH_TEST);
  glDepthMask(draw->depthWrite);
  glColorMask(draw->colorWrite, draw->colorWrite, draw->colorWrite, draw->colorWrite);
  enableIf(draw->offsetFactor || draw->offsetUnits, GL_POLYGON_OFFSET_FILL);
  polygonOffsetClamp(draw->offsetFactor, draw->offsetUnits, draw->offsetClamp);
  glDepthRange(draw->rangeFrom, draw->rangeTo);
  glUniformMatrix4fv(program->first, 1, GL_FALSE, draw->first);
  glUniformMatrix4fv(program->second, 1, GL_FALSE, draw->second);
  glUniform1ui(program->id, id);
  glUniform4f(program->color, (id & 255) / 255.f, (id >> 8 & 255) / 255.f, (id >> 16 & 255) / 255.f, (id >> 24) / 255.f);
  glBindVertexArray(mesh->array);
  glDrawElements(GL_TRIANGLES, mesh->indexCount, GL_UNSIGNED_INT, NULL);
}

static void drawFrame(const Header *header, const Pass *passes, const Mesh *meshes) {
  for (uint32_t index = 0; index < header->passCount; index++) {
    const Pass *pass = &passes[index];
    const int reversed = pass->header.reversed;
    glDepthMask(GL_TRUE);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glClearDepth(reversed ? 0 : 1);
    glClear(GL_DEPTH_BUFFER_BIT | (index == 0 ? GL_COLOR_BUFFER_BIT : 0));
    glDepthFunc(header->lessEqual ? (reversed ? GL_GEQUAL : GL_LEQUAL) : (reversed ? GL_GREATER : GL_LESS));
    enableIf(pass->header.ownPlanes, GL_DEPTH_CLAMP);
    enableIf(pass->header.ownPlanes, GL_CLIP_DISTANCE0);
    enableIf(pass->header.ownPlanes, GL_CLIP_DISTANCE1);
    glUseProgram(pass->program->name);
    glUniform4fv(pass->program->constants, 1, pass->header.constants);
    for (uint32_t at = 0; at < pass->header.drawCount; at++) {
      drawObject(pass->program, &pass->draws[at], &meshes[pass->draws[at].mesh]);
    }
  }
  glFinish();
}

static double nowMs(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

static void writePixels(const Header *header, GLenum format, GLenum type) {
  size_t count = (size_t)header->width * header->height;
  uint32_t *pixels = malloc(4 * count);
  if (!pixels) fail("out of memory");
  glReadPixels(0, 0, header->width, header->height, format, type, pixels);
  // An integer depth comes back stretched to 32 bits, so its code is the top bits.
  for (size_t at = 0; type == GL_UNSIGNED_INT && at < count; at++) pixels[at] >>= 32 - header->depthBits;
  fwrite(pixels, 4, count, stdout);
  free(pixels);
}

// Averages each pixel's samples, and leaves the result bound for reading.
static void resolve(const Header *header, const Target *from, const Target *to) {
  const GLint width = header->width, height = header->height;
  setUpTarget(header, to, 0);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, from->framebuffer);
  glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, to->framebuffer);
}

static void serveFrame(const Header *header, const Target targets[2]) {
  Mesh *meshes = calloc(header->meshCount + 1, sizeof *meshes);
  Pass *passes = calloc(header->passCount, sizeof *passes);
  for (uint32_t at = 0; at < header->meshCount; at++) readMesh(&meshes[at]);
  for (uint32_t at = 0; at < header->passCount; at++) {
    passes[at].program = readProgram();
    readInto(&passes[at].header, sizeof(PassHeader));
    passes[at].draws = readBlock(passes[at].header.drawCount * sizeof(Draw));
  }
  setUpTarget(header, &targets[0], header->samples);

  char name[NAME_BYTES] = {0};
  snprintf(name, sizeof name, "%s, %s", glGetString(GL_RENDERER), glGetString(GL_VERSION));
  fwrite(name, 1, sizeof name, stdout);
  drawFrame(header, passes, meshes);
  for (uint32_t frame = 0; frame < header->timedFrames; frame++) {
    double start = nowMs();
    drawFrame(header, passes, meshes);
    float elapsed = nowMs() - start;
    fwrite(&elapsed, sizeof elapsed, 1, stdout);
  }
  if (header->samples) resolve(header, &targets[0], &targets[1]);
  writePixels(header, GL_RGBA, GL_UNSIGNED_BYTE);
  writePixels(header, GL_DEPTH_COMPONENT, header->isFloat ? GL_FLOAT : GL_UNSIGNED_INT);
  if (glGetError() != GL_NO_ERROR) fail("OpenGL reported an error");

  for (uint32_t at = 0; at < header->meshCount; at++) {
    glDeleteBuffers(2, meshes[at].buffers);
    glDeleteVertexArrays(1, &meshes[at].array);
  }
  for (uint32_t at = 0; at < header->passCount; at++) free(passes[at].draws);
  free(meshes);
  free(passes);
}

int main(void) {
  const int attributes[] = {OSMESA_FORMAT, OSMESA_RGBA, OSMESA_PROFILE, OSMESA_CORE_PROFILE,
                            OSMESA_CONTEXT_MAJOR_VERSION, 4, OSMESA_CONTEXT_MINOR_VERSION, 5, 0};
  static uint32_t window;
  OSMesaContext context = OSMesaCreateContextAttribs(attributes, NULL);
  if (!context || !OSMesaMakeCurrent(context, &window, GL_UNSIGNED_BYTE, 1, 1)) fail("no OpenGL 4.5 context");
  if (!strstr((const char *)glGetString(GL_RENDERER), "llvmpipe")) fail("the renderer is not llvmpipe");
  clipControl = (PFNGLCLIPCONTROLPROC)OSMesaGetProcAddress("glClipControl");
  polygonOffsetClamp = (PFNGLPOLYGONOFFSETCLAMPPROC)OSMesaGetProcAddress("glPolygonOffsetClampEXT");

  Target targets[2];
  for (int at = 0; at < 2; at++) {
    glGenFramebuffers(1, &targets[at].framebuffer);
    glGenRenderbuffers(2, targets[at].buffers);
  }
  glDisable(GL_DITHER);

  Header header;
  while (fread(&header, sizeof header, 1, stdin) == 1) serveFrame(&header, targets);
  return 0;
}
