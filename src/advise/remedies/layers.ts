// Which objects of a fight go in front of which, in as few levels as will do.

import { cached } from '../../cached.js';
import { bvhOf, eachItem } from '../../geometry/bvh.js';
import { DisjointSets } from '../../geometry/disjoint-sets.js';
import type { Box } from '../../geometry/polygon.js';
import { addScaled, dot, type Vec3 } from '../../geometry/vector.js';
import { groupBy } from '../../lists.js';
import { ranksOf } from '../../scan/order.js';
import type { SceneObject } from '../../scene/stage.js';
import { toDigits } from '../../words.js';
import type { Finding } from '../findings.js';
import { mostOf } from '../numbers.js';
import { centreOf, proportionsOf, SAME_WAY, shareWithin } from '../proportions.js';
import type { Situation } from './remedy.js';

/** An object that is to come out in front of others. */
interface Layer {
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

const MOST_LEVELS_IN_ORDER = 8;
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
    const parallel = sides.findIndex(({ normal }) => Math.abs(dot(normal, finding.normal)) > SAME_WAY);
    if (parallel < 0) sides.push(finding);
    else if (dot(sides[parallel].normal, finding.normal) < 0 && isBetterSide(finding)) sides[parallel] = finding;
  }
  return sides;
}

/** In the scene's order. The first finding of a pair settles which must show. */
function graphOf({ scene, findings, intent }: Situation): Vertex[] {
  const vertices = new Map<SceneObject, Vertex>();
  const vertexOf = (object: SceneObject): Vertex => {
    if (!vertices.has(object)) vertices.set(object, { object, showsOver: new Set(), peers: new Set(), findings: [] });
    return vertices.get(object) as Vertex;
  };
  for (const finding of findings) {
    if (finding.front === finding.back) continue;
    const [front, back] = [vertexOf(finding.front), vertexOf(finding.back)];
    front.findings.push(finding);
    back.findings.push(finding);
    if (front.peers.has(back) || front.showsOver.has(back) || back.showsOver.has(front)) continue;
    const winner = finding.coplanar ? intent.winnerOf(front.object, back.object) : front.object;
    if (winner === front.object) front.showsOver.add(back);
    else if (winner) back.showsOver.add(front);
    else join(front, back);
  }
  return scene.objects.flatMap((object) => vertices.get(object) ?? []);
}

function join(a: Vertex, b: Vertex): void {
  a.peers.add(b);
  b.peers.add(a);
}

/** A pixel names only two of the tiles that meet there, so tiles whose boxes overlap are taken to meet. */
function joinOverlapping(tiles: readonly Vertex[]): void {
  const boxes = tiles.map(
    ({ object }) =>
      [-0.501, 0.501].flatMap((share) => addScaled(centreOf(object), proportionsOf(object).sides, share)) as Box,
  );
  const tree = bvhOf(boxes, (box) => box);
  tiles.forEach((tile, index) => {
    eachItem(tree, boxes[index], (other) => {
      if (other > index && shareWithin(tiles[other].object, tile.object) > 1e-3) join(tile, tiles[other]);
    });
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

/** Gives the levels of the scan's order, in which the later of two peers is on top. Returns the highest. */
function stackInOrder(vertices: readonly Vertex[]): number {
  const places = new Map(vertices.map((vertex, place) => [vertex, place]));
  const wins = vertices.flatMap(({ showsOver }, patch) => Array.from(showsOver, (other) => ({ patch, other })));
  const winners = groupBy(wins, ({ other }) => places.get(other) as number);
  const ranks = ranksOf(vertices.length, [...vertices.keys()].reverse(), winners);
  for (const place of [...vertices.keys()].sort((a, b) => ranks[b] - ranks[a])) {
    const vertex = vertices[place];
    vertex.level = Math.max(1 + mostOf([...vertex.showsOver, ...vertex.peers], ({ level }) => level ?? -1), 0);
  }
  return mostOf(vertices, ({ level }) => level ?? 0);
}

/** A long row of tiles would climb with each one. There peers take whichever level is free, as do stray tiles of that size. */
function setLevels(vertices: readonly Vertex[]): void {
  const groups = groupsOf(vertices);
  const areaOf = ({ object }: Vertex): number => toDigits(proportionsOf(object).area, 3);
  const tileAreas = new Set(
    groups
      .filter((group) => stackInOrder(group) > MOST_LEVELS_IN_ORDER)
      .flat()
      .map(areaOf),
  );
  for (const group of groups) {
    if (!group.every((vertex) => tileAreas.has(areaOf(vertex)))) continue;
    for (const vertex of group) vertex.level = undefined;
    for (const vertex of group) if (vertex.level === undefined) settle(vertex);
  }
}

/** Those that meet, directly or through others. */
function groupsOf(vertices: readonly Vertex[]): Vertex[][] {
  const places = new Map(vertices.map((vertex, place) => [vertex, place]));
  const sets = new DisjointSets(vertices.length);
  for (const [place, { showsOver, peers }] of vertices.entries())
    for (const other of [...showsOver, ...peers]) sets.join(place, places.get(other) as number);
  return [...groupBy(vertices, (_, place) => sets.find(place)).values()];
}

/** The objects to bring forward, each after those that it lies over. */
export const layersOf = cached((situation: Situation): Layer[] => {
  const vertices = graphOf(situation);
  const tiles = vertices.filter(({ peers }) => peers.size > 0);
  joinOverlapping(tiles);
  setLevels(vertices);
  // Solid tiles that are square to each other all move one way, though pixels have shown only some sides of each to meet.
  const isSolid = ({ object, showsOver }: Vertex): boolean => showsOver.size === 0 && !proportionsOf(object).isFlat;
  const solids = tiles.filter(isSolid);
  const meetings = solids.flatMap(({ findings }) => findings);
  const sharedSides = solids.length > 0 ? sidesOf(solids[0].object, meetings, 4) : [];
  const levelOf = ({ level }: Vertex): number => level ?? 0;
  const raised = vertices.filter((vertex) => levelOf(vertex) > 0).sort((a, b) => levelOf(a) - levelOf(b));
  return raised.map((vertex) => {
    const { object } = vertex;
    const lower = (others: Set<Vertex>): SceneObject[] =>
      [...others].filter((other) => levelOf(other) < levelOf(vertex)).map((other) => other.object);
    const showsOver = lower(vertex.showsOver);
    const over = new Set([...showsOver, ...lower(vertex.peers)]);
    const own = vertex.findings.filter(({ front, back }) => over.has(front) || over.has(back));
    const findings = own.length > 0 ? own : vertex.findings;
    const sides = isSolid(vertex) && sharedSides.length <= 3 ? sharedSides : sidesOf(object, findings);
    const isSeenFromBehind = findings.every((finding) => isTurnedAway(finding, object));
    return { object, over: [...over], showsOver, normals: sides.map(({ normal }) => normal), isSeenFromBehind };
  });
});
