// Which objects of a fight go in front of which, in as few levels as will do.

import type { Vec3 } from '../../scene/model.js';
import type { SceneObject } from '../../scene/stage.js';
import { addScaled, dot } from '../../scene/vector.js';
import type { Finding } from '../findings.js';
import { mostOf } from '../numbers.js';
import { centreOf, mustShow, proportionsOf, shareWithin } from '../proportions.js';
import type { Situation } from './remedy.js';

/** An object that is to come out in front of others. */
export interface Layer {
  object: SceneObject;
  over: SceneObject[];
  /** Those of them that must not hide it. */
  showsOver: SceneObject[];
  /** The directions in which it meets them. */
  normals: Vec3[];
  isSeenFromBehind: boolean;
}

interface Vertex {
  object: SceneObject;
  showsOver: Set<Vertex>;
  /** Those that may be on either side of it, but not level with it. */
  peers: Set<Vertex>;
  findings: Finding[];
  level?: number;
}

/** A finding may come from a trial, whose objects are already changed. */
export function objectFinder({ scene }: Situation): (object: SceneObject) => SceneObject {
  const byName = new Map(scene.objects.map((object) => [object.name, object]));
  return (object) => byName.get(object.name) ?? object;
}

/** Mostly up, and square to no face of a real model. */
const ONE_WAY: Vec3 = [0.137, 1, 0.291];

const isTurnedAway = ({ turnedAway }: Finding, { name }: SceneObject): boolean =>
  turnedAway.some((object) => object.name === name);

/** One finding for each direction in which an object meets others, up to `most`. */
function sidesOf(object: SceneObject, findings: readonly Finding[], most = Infinity): Finding[] {
  // Seen from both sides, a sheet rises on the side that it faces. Solids all go one way, so that their levels add up.
  const isBetterSide = (finding: Finding): boolean =>
    proportionsOf(object).isFlat ? !isTurnedAway(finding, object) : dot(finding.normal, ONE_WAY) > 0;
  const sides: Finding[] = [];
  for (const finding of findings) {
    if (sides.length === most) break;
    const parallel = sides.findIndex(({ normal }) => Math.abs(dot(normal, finding.normal)) > 0.99);
    if (parallel < 0) sides.push(finding);
    else if (dot(sides[parallel].normal, finding.normal) < 0 && isBetterSide(finding)) sides[parallel] = finding;
  }
  return sides;
}

/** The first finding of a pair settles its order. */
function graphOf(situation: Situation): Vertex[] {
  const find = objectFinder(situation);
  const vertices = new Map<SceneObject, Vertex>();
  const vertexOf = (object: SceneObject): Vertex => {
    if (!vertices.has(object)) vertices.set(object, { object, showsOver: new Set(), peers: new Set(), findings: [] });
    return vertices.get(object) as Vertex;
  };
  for (const finding of situation.findings) {
    if (finding.front === finding.back) continue;
    const front = vertexOf(find(finding.front));
    const back = vertexOf(find(finding.back));
    front.findings.push(finding);
    back.findings.push(finding);
    if (front.peers.has(back) || front.showsOver.has(back) || back.showsOver.has(front)) continue;
    if (!finding.coplanar || mustShow(front.object, back.object)) front.showsOver.add(back);
    else if (mustShow(back.object, front.object)) back.showsOver.add(front);
    else join(front, back);
  }
  return [...vertices.values()];
}

function join(a: Vertex, b: Vertex): void {
  a.peers.add(b);
  b.peers.add(a);
}

/** A pixel names only two of the tiles that meet there, so tiles whose boxes overlap are taken to meet. A sweep finds them. */
function joinOverlapping(vertices: readonly Vertex[]): void {
  const boxes = vertices
    .filter(({ peers }) => peers.size > 0)
    .map((vertex) => ({ vertex, centre: centreOf(vertex.object), sides: proportionsOf(vertex.object).sides }));
  const spreadOf = (axis: number): number =>
    mostOf(boxes, ({ centre, sides }) => Math.abs(centre[axis] - boxes[0].centre[axis]) / (sides[axis] || Infinity));
  const axis = [1, 2].reduce((best, other) => (spreadOf(other) > spreadOf(best) ? other : best), 0);
  boxes.sort((a, b) => a.centre[axis] - a.sides[axis] / 2 - (b.centre[axis] - b.sides[axis] / 2));
  const [lows, highs] = [-0.501, 0.501].map((share) =>
    Float64Array.from(boxes.flatMap(({ centre, sides }) => addScaled(centre, sides, share))),
  );
  const areApart = (a: number, b: number, along: number): boolean =>
    lows[3 * a + along] > highs[3 * b + along] || lows[3 * b + along] > highs[3 * a + along];
  boxes.forEach(({ vertex }, index) => {
    for (let next = index + 1; next < boxes.length && !areApart(index, next, axis); next++) {
      if (areApart(index, next, (axis + 1) % 3) || areApart(index, next, (axis + 2) % 3)) continue;
      const other = boxes[next].vertex;
      if (!vertex.peers.has(other) && shareWithin(other.object, vertex.object) > 1e-3) join(vertex, other);
    }
  });
}

/** Colours the graph greedily: each takes the lowest level above those that it must show over, and unlike its peers'. */
function settle(root: Vertex): void {
  const entered = new Set([root]);
  for (const path = [root]; path.length > 0; ) {
    const vertex = path[path.length - 1];
    const under = [...vertex.showsOver];
    const waiting = under.find((other) => other.level === undefined && !entered.has(other));
    if (waiting) {
      entered.add(waiting);
      path.push(waiting);
      continue;
    }
    const taken = new Set(Array.from(vertex.peers, ({ level }) => level));
    vertex.level = Math.max(1 + mostOf(under, ({ level }) => level ?? -1), 0);
    while (taken.has(vertex.level)) vertex.level++;
    path.pop();
  }
}

// Offsets, moves and growths are tried in turn on the same fights.
const known = new WeakMap<Situation['views'], { findings: Situation['findings']; layers: Layer[] }>();

/** The objects to bring forward, each after those that it lies over. */
export function layersOf(situation: Situation): Layer[] {
  const { views, findings } = situation;
  const last = known.get(views);
  if (last?.findings.length === findings.length && last.findings.every((own, at) => own === findings[at]))
    return last.layers;
  const layers = findLayers(situation);
  known.set(views, { findings, layers });
  return layers;
}

function findLayers(situation: Situation): Layer[] {
  const vertices = graphOf(situation);
  joinOverlapping(vertices);
  const order = new Map(situation.scene.objects.map((object, index) => [object, index]));
  vertices.sort((a, b) => (order.get(a.object) ?? 0) - (order.get(b.object) ?? 0));
  for (const vertex of vertices) if (vertex.level === undefined) settle(vertex);
  // Solid tiles that are square to each other all move one way, though pixels have shown only some sides of each to meet.
  const isTile = ({ object, showsOver }: Vertex): boolean => showsOver.size === 0 && !proportionsOf(object).isFlat;
  const tiles = vertices.filter((vertex) => vertex.peers.size > 0 && isTile(vertex));
  const tileSides =
    tiles.length > 0
      ? sidesOf(
          tiles[0].object,
          tiles.flatMap(({ findings }) => findings),
          4,
        )
      : [];
  const levelOf = ({ level }: Vertex): number => level ?? 0;
  return vertices
    .filter((vertex) => levelOf(vertex) > 0)
    .sort((a, b) => levelOf(a) - levelOf(b))
    .map((vertex) => {
      const { object, showsOver, peers } = vertex;
      const lower = (others: Iterable<Vertex>): SceneObject[] =>
        [...others].filter((other) => levelOf(other) < levelOf(vertex)).map((other) => other.object);
      const over = lower(new Set([...showsOver, ...peers]));
      const names = new Set(over.map(({ name }) => name));
      const own = vertex.findings.filter(({ front, back }) => names.has(front.name) || names.has(back.name));
      const findings = own.length > 0 ? own : vertex.findings;
      const sides = isTile(vertex) && tileSides.length <= 3 ? tileSides : sidesOf(object, findings);
      const isSeenFromBehind = findings.every((finding) => isTurnedAway(finding, object));
      return {
        object,
        over,
        showsOver: lower(showsOver),
        normals: sides.map(({ normal }) => normal),
        isSeenFromBehind,
      };
    });
}
