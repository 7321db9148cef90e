// What the lines for three.js, Babylon.js and PlayCanvas share: a block that finds meshes and calls small functions on them.

import type { Scene } from '../../load/scene.js';
import { SLIVER } from '../../scene/grow.js';
import { axisLengths } from '../../scene/transform.js';
import { block, type Dialect, type Edit, indented, type Lines, list, quoted } from './dialect.js';
import { inMeshSpace, isRigid, type Part } from './parts.js';

/** Each is the text of statements. */
export interface Helpers extends Record<Edit['kind'], string> {
  /** Defines `meshes`, in the order of the files that they came from. */
  meshes: string;
  /** Expressions on `mesh`: whether it is drawn by the node called `name`, and its world box's centre and sides. */
  isNamed: string;
  box: string;
  /** Defines what `box` and `local` need to turn the engine's axes into zfight's. */
  axes?(scene: Scene): string;
  /** Defines `local`, from a direction in the world to one in a mesh's space. */
  local: string;
  /** What some kinds of edit call. */
  shared?: { kinds: Edit['kind'][]; text: string }[];
  /** Wraps each mesh that is found. */
  claim?: string;
  /** Whether the loader leaves a part's name as it is. */
  keepsName?(part: Part): boolean;
}

/** As `grownMesh`, over a list of [x, y, z]. */
export const GROWN = `
const grown = (points, indices, distance, scale) => {
  const scaled = points.map((point) => point.map((value, axis) => value * scale[axis]));
  const pushes = new Map();
  for (let at = 0; at < (indices ?? points).length; at += 3) {
    const [a, b, c] = [at, at + 1, at + 2].map((corner) => scaled[indices?.[corner] ?? corner]);
    const [u, v] = [b, c].map((point) => point.map((value, axis) => value - a[axis]));
    const n = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    const length = Math.hypot(...n);
    if (length <= ${SLIVER} * Math.hypot(...u) * Math.hypot(...v)) continue;
    for (const place of [a, b, c].map(String)) {
      const push = pushes.get(place) ?? [0, 0, 0];
      const lack = Math.max(1 - (push[0] * n[0] + push[1] * n[1] + push[2] * n[2]) / length, 0);
      pushes.set(place, push.map((value, axis) => value + (lack * n[axis]) / length));
    }
  }
  return scaled.map((point) => point.map((value, axis) => (value + distance * (pushes.get(String(point))?.[axis] ?? 0)) / scale[axis]));
};`;

const FOUND = `
const found = (mesh, name) => { if (!mesh) throw new Error(\`no mesh matches \${name}\`); return mesh; };`;

function placedHelper({ box, isNamed }: Helpers): string {
  return `
const boxes = meshes.map((mesh) => ${box});
const placed = (name, box, nth) => {
  const namesakes = meshes.filter((mesh) => name && (${isNamed}));
  const misses = boxes.map((own, at) => [Math.hypot(...own.map((value, axis) => value - box[axis])), meshes[at]]);
  const near = misses.filter(([miss]) => miss < 0.01 * Math.max(...box.slice(3))).sort(([a], [b]) => a - b);
  return found(namesakes.length === 1 ? namesakes[0] : near[nth]?.[1], name ?? \`the box \${box}\`);
};`;
}

function callOf({ node, object }: Part, edit: Edit): string {
  switch (edit.kind) {
    case 'offset':
      return `offset(mesh, ${edit.factor}, ${edit.units});`;
    case 'move':
      return `move(mesh, ${node ? `[${list(inMeshSpace(object, edit.by))}]` : `local(mesh, [${list(edit.by)}])`});`;
    case 'grow':
      return `grow(mesh, ${edit.by}, [${list(axisLengths(object.matrix), (value) => String(Number(value.toPrecision(6))))}]);`;
    default:
      return `${edit.kind}(mesh);`;
  }
}

export function javascriptEdits(helpers: Helpers): Pick<Dialect, 'comment' | 'canEdit' | 'edit'> {
  const isCounted = (part: Part): boolean => part.nth !== undefined && (helpers.keepsName?.(part) ?? true);
  const lookUp = (part: Part): string => {
    const { name, node, nth, box, nthInBox } = part;
    if (isCounted(part)) return `named(${quoted(name ?? '')}, ${nth})`;
    return `placed(${name === undefined || node ? 'null' : quoted(name)}, [${list(box)}], ${nthInBox})`;
  };
  return {
    comment: '//',
    canEdit: (part, { kind }) =>
      part.object.origin?.instance === undefined && (isRigid(part) || (kind !== 'move' && kind !== 'grow')),
    edit(edits, scene): Lines {
      const parts = [...edits.keys()];
      const kinds = new Set([...edits.values()].flat().map(({ kind }) => kind));
      const definitions = [
        helpers.meshes,
        FOUND,
        !parts.every(isCounted) && helpers.axes?.(scene),
        parts.some(isCounted) &&
          `const named = (name, nth) => found(meshes.filter((mesh) => ${helpers.isNamed})[nth], name);`,
        !parts.every(isCounted) && placedHelper(helpers),
        helpers.claim,
        kinds.has('move') && parts.some(({ node }) => !node) && helpers.local,
        kinds.has('grow') && GROWN,
        ...(helpers.shared ?? []).map((shared) => shared.kinds.some((kind) => kinds.has(kind)) && shared.text),
        ...[...kinds].map((kind) => helpers[kind]),
      ];
      const calls = [...edits].map(([part, own]) => {
        const mesh = helpers.claim ? `claim(${lookUp(part)})` : lookUp(part);
        const [only, ...more] = own.map((edit) => callOf(part, edit));
        const isSimple = more.length === 0 && !only.includes('local(');
        return isSimple ? only.replace('mesh', () => mesh) : `{ const mesh = ${mesh}; ${[only, ...more].join(' ')} }`;
      });
      return ['{', ...indented([...definitions.flatMap((text) => (text ? block(text) : [])), ...calls]), '}'];
    },
  };
}
