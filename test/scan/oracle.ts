// Brute force that shares no code with the scan. Both oracles pair each face with the one that should show.

const add = (areas, a, b, area) => {
  const key = [a, b].sort().join(' ');
  areas[key] = (areas[key] ?? 0) + area;
};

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

/** By pair of names, the exact overlap of convex sheets in one plane. The smaller shows. Between two events all widths are linear. */
export function overlapOfSheets(sheets) {
  const areas = {};
  const xs = eventsOf(sheets);
  const ordered = sheets.toSorted((a, b) => a.area - b.area);
  for (let slab = 1; slab < xs.length; slab++) {
    const spans = ordered.map(({ name, corners }) => ({ name, span: spanAt(corners, (xs[slab - 1] + xs[slab]) / 2) }));
    const ys = spans
      .flatMap(({ span }) => span)
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    for (let row = 1; row < ys.length; row++) {
      const y = (ys[row - 1] + ys[row]) / 2;
      const [top, ...under] = spans.filter(({ span }) => span[0] < y && y < span[1]);
      for (const { name } of under) add(areas, top.name, name, (xs[slab] - xs[slab - 1]) * (ys[row] - ys[row - 1]));
    }
  }
  return areas;
}

/** The same for solid boxes on a grid of whole numbers, cell by cell. Of equal sides the later shows. */
export function overlapOfBoxes(boxes, cells) {
  const [open, total] = [{}, { buried: 0 }];
  const holds = ({ low, high }, cell) => cell.every((value, axis) => value >= low[axis] && value < high[axis]);
  for (let index = 0; index < cells ** 3; index++) {
    const cell = [index % cells, Math.floor(index / cells) % cells, Math.floor(index / cells / cells)];
    for (const [axis, step] of [0, 1, 2].flatMap((own) => [
      [own, -1],
      [own, 1],
    ])) {
      const next = cell.with(axis, cell[axis] + step);
      const side = ({ low, high }) =>
        low.reduce((area, value, at) => (at === axis ? area : area * (high[at] - value)), 1);
      const [top, ...under] = boxes
        .filter((own) => holds(own, cell) && !holds(own, next))
        .reverse()
        .sort((a, b) => side(a) - side(b));
      if (boxes.some((own) => holds(own, next))) total.buried += under.length;
      else for (const { name } of under) add(open, top.name, name, 1);
    }
  }
  return { open, ...total };
}
