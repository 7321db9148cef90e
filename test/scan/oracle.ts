// Brute force that shares no code with the scan. Both oracles pair the face that should show with the three next
// beneath it, and give nothing where the rules go round in a circle.

const add = (areas, a, b, area) => {
  const key = [a, b].sort().join(' ');
  areas[key] = (areas[key] ?? 0) + area;
};

/**
 * Patches from the top down: one that lies three quarters within a larger is over it, and else the later is.
 * `common` gives the area that two share.
 */
function topDown(patches, common) {
  const isDecal = (a, b) => common(a, b) >= 0.75 * a.area && a.area < 0.99 * b.area;
  const isOver = (a, b) =>
    common(a, b) > 0 && (isDecal(a, b) || (!isDecal(b, a) && patches.indexOf(a) > patches.indexOf(b)));
  const ordered = [];
  while (ordered.length < patches.length) {
    const left = patches.filter((own) => !ordered.includes(own));
    const top = left.find((own) => !left.some((other) => other !== own && isOver(other, own)));
    if (!top) return undefined;
    ordered.push(top);
  }
  return ordered;
}

/** A convex polygon's range of y at x. */
function spanAt(corners, x) {
  const ys = corners.flatMap(([ax, ay], at) => {
    const [bx, by] = corners[(at + 1) % corners.length];
    return ax < x !== bx < x ? [ay + ((x - ax) * (by - ay)) / (bx - ax)] : [];
  });
  return [Math.min(...ys), Math.max(...ys)];
}

/** Every x at which a corner lies, or the lines of two edges cross. */
function eventsOf(sheets) {
  const edges = sheets.flatMap(({ corners }) =>
    corners.map((corner, at) => [corner, corners[(at + 1) % corners.length]]),
  );
  const crossings = edges.flatMap(([[ax, ay], [bx, by]]) =>
    edges.map(([[cx, cy], [dx, dy]]) => {
      const share = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / ((bx - ax) * (dy - cy) - (by - ay) * (dx - cx));
      return share > 0 && share < 1 ? ax + share * (bx - ax) : ax;
    }),
  );
  return [...new Set(crossings)].sort((a, b) => a - b);
}

/** The cells of convex sheets in one plane, each with its area and the sheets on it. Between two events all widths are linear. */
function cellsOf(sheets) {
  const xs = eventsOf(sheets);
  return xs.slice(1).flatMap((x, slab) => {
    const spans = sheets.map(({ corners }) => spanAt(corners, (xs[slab] + x) / 2));
    const ys = spans
      .flat()
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    return ys.slice(1).map((top, row) => {
      const y = (ys[row] + top) / 2;
      return {
        area: (x - xs[slab]) * (top - ys[row]),
        on: sheets.filter((_, at) => spans[at][0] < y && y < spans[at][1]),
      };
    });
  });
}

const commonIn = (cells) => (a, b) =>
  cells.reduce((sum, { area, on }) => sum + (on.includes(a) && on.includes(b) ? area : 0), 0);

/** By pair of names, the exact overlap of sheets. */
export function overlapOfSheets(sheets) {
  const cells = cellsOf(sheets);
  const ordered = topDown(sheets, commonIn(cells));
  if (!ordered) return undefined;
  const open = {};
  for (const { area, on } of cells) {
    const [top, ...under] = ordered.filter((sheet) => on.includes(sheet)).slice(0, 4);
    for (const { name } of under) add(open, top.name, name, area);
  }
  return { open, buried: 0 };
}

/** The same for solid boxes on a grid of whole numbers, cell by cell. */
export function overlapOfBoxes(boxes, count) {
  const [open, total] = [{}, { buried: 0 }];
  const holds = ({ low, high }, cell) => cell.every((value, axis) => value >= low[axis] && value < high[axis]);
  const all = Array.from({ length: count ** 3 }, (_, at) => [
    at % count,
    Math.floor(at / count) % count,
    Math.floor(at / count / count),
  ]);
  for (const [axis, step] of [0, 1, 2].flatMap((own) => [
    [own, -1],
    [own, 1],
  ])) {
    const sides = boxes.map((own) => ({
      ...own,
      area: own.low.reduce((area, value, at) => (at === axis ? area : area * (own.high[at] - value)), 1),
    }));
    const cells = all.map((cell) => {
      const next = cell.with(axis, cell[axis] + step);
      const on = sides.filter((own) => holds(own, cell) && !holds(own, next));
      return { area: 1, on, isBuried: boxes.some((own) => holds(own, next)) };
    });
    const ordered = topDown(sides, commonIn(cells));
    if (!ordered) return undefined;
    for (const { on, isBuried } of cells) {
      const [top, ...under] = ordered.filter((side) => on.includes(side)).slice(0, 4);
      if (isBuried) total.buried += under.length;
      else for (const { name } of under) add(open, top.name, name, 1);
    }
  }
  return { open, ...total };
}
