// The counts by the plainest means: a list of fragments for every pixel, with no tiles, search or shared code.
// It takes inline meshes before a camera at the origin, and does not clip.

const f32 = Math.fround;
const sub = (a, b) => a.map((value, axis) => value - b[axis]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const largest = (values) => Math.max(...values.map(Math.abs));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const cosine = (degrees) => Math.cos((degrees * Math.PI) / 180);
const halfToEven = (value) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value));

function modelOf({ size: [width, height], camera: { fov, near, far }, depth: { format, strategy } }) {
  const zoomY = 1 / Math.tan((fov * Math.PI) / 360);
  const zoomX = (zoomY * height) / width;
  const reversed = strategy === 'reversed';
  const [a, b] = reversed ? [-near, near * far] : [far, -near * far];
  const [constant, inverse] = [a / (far - near), b / (far - near)];
  const steps = format === 'float32' ? 0 : 2 ** Number(format.slice(4)) - 1;
  return {
    away: reversed ? -1 : 1,
    inverse,
    isFloat: !steps,
    depthAt: (distance) => constant + inverse / distance,
    stepAt: (depth) => (steps ? 1 / steps : 2 ** (Math.floor(Math.log2(depth)) - 23)),
    codeOf: (depth) => (steps ? Math.trunc(clamp(depth, 0, 1) * steps + 0.5) : clamp(depth, 0, 1)),
    cleared: reversed ? 0 : steps || 1,
    ray: (x, y) => [((2 * x + 1) / width - 1) / zoomX, (1 - (2 * y + 1) / height) / zoomY, -1],
    project(point) {
      const [x, y, w] = [f32(point[0]), f32(point[1]), f32(-point[2])];
      const screen = (clip, half, sign) => halfToEven(256 * f32(f32(f32(clip / w) * sign * half) + half));
      const z = f32(f32(f32(f32(constant) * w) + f32(inverse)) / w);
      return [screen(f32(f32(zoomX) * x), width / 2, 1), screen(f32(f32(zoomY) * y), height / 2, -1), z];
    },
  };
}

function triangleOf(model, object, index, corners) {
  const screen = corners.map(model.project);
  const [dzdx, dzdy, area] = cross(sub(screen[1], screen[0]), sub(screen[2], screen[0]));
  const product = cross(sub(corners[1], corners[0]), sub(corners[2], corners[0]));
  const normal = product.map((value) => (value / Math.hypot(...product)) * (dot(product, corners[0]) > 0 ? -1 : 1));
  const plane = dot(normal, corners[0]);
  const q = (x, y) => dot(normal, model.ray(x, y)) / plane;
  const gradient = [q(1, 0) - q(0, 0), q(0, 1) - q(0, 0)];
  const distances = corners.map((corner) => -corner[2]);
  const top = Math.max(...distances.map(model.depthAt));
  const { factor = 0, units = 0 } = object.polygonOffset ?? {};
  const drawnSlope = (256 * largest([dzdx, dzdy])) / Math.abs(area);
  return {
    object,
    index,
    screen: area > 0 ? screen : screen.toReversed(),
    area: Math.abs(area),
    normal,
    plane,
    q,
    gradient,
    nearest: Math.min(...distances),
    farthest: Math.max(...distances),
    rounding: 3 * 2 ** -24 * top,
    shift: 2 ** -23 * largest(corners.flat()),
    drawnOffset: units * model.stepAt(largest(screen.map((vertex) => vertex[2]))) + factor * drawnSlope,
    overshoot: model.isFloat ? 0 : units * model.stepAt(top),
    offset: units * model.stepAt(top) + factor * Math.abs(model.inverse) * largest(gradient),
  };
}

function fragmentOf(model, triangle, x, y) {
  const weights = [0, 1, 2].map((corner) => {
    const [from, to] = [triangle.screen[(corner + 1) % 3], triangle.screen[(corner + 2) % 3]];
    const weight = (to[0] - from[0]) * (256 * y + 128 - from[1]) - (to[1] - from[1]) * (256 * x + 128 - from[0]);
    const isTopOrLeft = to[1] < from[1] || (to[1] === from[1] && to[0] > from[0]);
    return weight > 0 || (weight === 0 && isTopOrLeft) ? weight : Number.NaN;
  });
  if (triangle.area === 0 || weights.some(Number.isNaN)) return undefined;
  const base = triangle.screen[0][2];
  const z =
    base +
    dot(
      weights,
      triangle.screen.map((vertex) => vertex[2] - base),
    ) /
      triangle.area;
  const distance = clamp(1 / triangle.q(x, y), triangle.nearest, triangle.farthest);
  const rank = model.away * model.codeOf(f32(z + model.away * triangle.drawnOffset));

  const sideways =
    (Math.abs(triangle.gradient[0]) + Math.abs(triangle.gradient[1])) / 256 +
    triangle.shift / Math.abs(triangle.plane * distance);
  const reach = (side, end) => {
    const room = Math.abs(1 / end - 1 / distance) + (2 * triangle.shift) / end ** 2;
    const error = Math.abs(model.inverse) * Math.min(sideways, room) + triangle.rounding;
    return model.away * model.depthAt(distance) + triangle.offset + side * error;
  };
  return { ...triangle, distance, rank, low: reach(-1, triangle.nearest), high: reach(1, triangle.farthest) };
}

function judge(model, fragments, lastWins, x, y) {
  const areCoplanar = (a, b) => {
    const tolerance = 2 ** -22 * largest([...a.object.positions, ...b.object.positions]);
    const apart = (p, other) => Math.abs(dot(other.normal, model.ray(x, y)) / p.q(x, y) - other.plane);
    return dot(a.normal, b.normal) >= cosine(1) && (apart(a, b) + apart(b, a)) / 2 <= tolerance;
  };
  const onSeam = (a, b) =>
    !areCoplanar(a, b) && Math.abs(a.q(x, y) - b.q(x, y)) <= Math.hypot(...sub(a.gradient, b.gradient));
  const keep = (score) => (best, next) =>
    score(next) < score(best) || (lastWins && score(next) === score(best)) ? next : best;
  const bytes = ({ object }) => [1, 3, 5].map((at) => Number.parseInt(object.color.slice(at, at + 2), 16));

  const nearest = fragments.reduce((a, b) => (b.distance < a.distance ? b : a));
  const settings = ({ object }) => JSON.stringify(object.polygonOffset);
  const pull = (fragment) =>
    fragments.find((other) => settings(other) === settings(fragment) && areCoplanar(other, fragment)).offset;
  const intended = fragments.filter((other) => other === nearest || areCoplanar(other, nearest)).reduce(keep(pull));
  const winner = fragments.reduce(keep(({ rank }) => rank));
  const drawn = lastWins || winner.rank < model.away * model.cleared;
  const others = fragments.filter((other) => other !== intended);
  const offSeam = others.filter((other) => !onSeam(intended, other));
  const rivals = offSeam.filter(
    (other) => other.rank <= intended.rank || (areCoplanar(intended, other) && pull(other) === pull(intended)),
  );
  const contenders = offSeam.filter(
    (other) =>
      rivals.includes(other) ||
      other.low - intended.high + Math.min(other.overshoot - intended.overshoot, 0) <=
        model.stepAt(Math.abs(intended.high)),
  );
  const fighting = rivals.length > 0;
  const coplanar = rivals.some((rival) => areCoplanar(intended, rival));
  const inversion = !coplanar && rivals.some((rival) => rival.rank < intended.rank);
  return {
    shown: drawn ? winner.index + 1 : 0,
    covered: true,
    fighting,
    wrong: fighting && (winner !== intended || !drawn),
    atRisk: contenders.length > 0,
    visible: contenders.some(
      (other) => largest(sub(bytes(other), bytes(intended))) > 4 || dot(other.normal, intended.normal) < cosine(5),
    ),
    seam: !fighting && others.some((other) => onSeam(intended, other) && other.rank <= intended.rank),
    coplanar,
    inversion,
    tie: fighting && !coplanar && !inversion,
  };
}

export function naiveCounts(file) {
  const model = modelOf(file);
  const triangles = file.objects.flatMap((object, index) =>
    [0, 3].map((first) => {
      const corners = object.indices
        .slice(first, first + 3)
        .map((vertex) => object.positions.slice(3 * vertex, 3 * vertex + 3));
      return triangleOf(model, object, index, corners);
    }),
  );
  const pixels = { covered: 0, fighting: 0, wrong: 0, atRisk: 0, visible: 0, seam: 0, clipped: 0 };
  const causes = { coplanar: 0, tie: 0, inversion: 0 };
  const [width, height] = file.size;
  const objectIds = new Uint32Array(width * height).map((_, pixel) => {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const fragments = triangles.flatMap((triangle) => fragmentOf(model, triangle, x, y) ?? []);
    if (fragments.length === 0) return 0;
    const verdict = judge(model, fragments, file.depth.compare === 'less-equal', x, y);
    for (const counts of [pixels, causes]) for (const name in counts) counts[name] += verdict[name] ? 1 : 0;
    return verdict.shown;
  });
  return { pixels, causes, objectIds };
}
