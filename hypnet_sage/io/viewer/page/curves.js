// The sides of the tiling, or the geodesics, as segments in each coarse cell that they come near.
//
// A curve comes in pieces, each of which is an interval of the real line that a motion takes to the
// frame of a cell nearby.

const MOST_CELLS_OF_A_PIECE = 96; // In a thin collar a piece may meet more, which are too thin to see.
const LEAST_PERIOD = 1; // A shorter closed geodesic is followed round several times.

/** The points of the hyperboloid at the ends of a piece. */
function endsOfPiece(motion, halfLength) {
  const cosh = Math.cosh(halfLength);
  const sinh = Math.sinh(halfLength);
  return [imageOfVector(motion, [cosh, -sinh, 0]), imageOfVector(motion, [cosh, sinh, 0])];
}

/** The sides of a cell that a segment comes within a margin of, or null if it misses the cell by more. */
function sidesNear(cells, cell, ends, margin) {
  const near = [];
  // The part of the segment that is inside all sides so far, as fractions of the way along it.
  let from = 0;
  let to = 1;
  for (let side = cells.firstSides[cell]; side < cells.firstSides[cell + 1]; side++) {
    const [first, last] = ends.map((end) => lorentzProduct(cells.normal(side), end) + margin);
    if (first < 0 && last < 0) return null;
    if (first < 0) from = Math.max(from, first / (first - last));
    if (last < 0) to = Math.min(to, first / (first - last));
    if (Math.min(first, last) < 2 * margin) near.push(side);
  }
  return from <= to ? near : null;
}

/**
 * The lifts of a piece that come within a margin of a cell, by a search from the cell of its middle.
 *
 * A piece of a closed geodesic has many lifts on each line. They count as one only for a core.
 */
function liftsOfPiece(cells, place, halfLength, margin, isCore) {
  const lifts = [];
  const seen = new Set();
  const queue = [place];
  // Heights are interpolated along the chord, which lies up to this factor above the hyperboloid.
  const chordMargin = margin * Math.cosh(halfLength);
  for (const { cell, motion } of queue) {
    const line = keyOf(cell, imageOfVector(motion, NORMAL_OF_REAL_LINE));
    const key = isCore ? line : keyOf(line, imageOfVector(motion, ORIGIN));
    if (seen.has(key)) continue;
    const sides = sidesNear(cells, cell, endsOfPiece(motion, halfLength), chordMargin);
    if (sides === null) continue;
    seen.add(key);
    lifts.push({ cell, motion, line });
    if (lifts.length === MOST_CELLS_OF_A_PIECE) break;
    for (const side of sides) {
      queue.push({ cell: cells.neighbours[side], motion: product(cells.crossing(side), motion) });
    }
  }
  return lifts;
}

/** The part of a line within some distance of a point on it, which may be infinite. */
class Segment {
  constructor(curve, motion, halfLength) {
    this.curve = curve;
    [this.normalT, this.normalX, this.normalY] = imageOfVector(motion, NORMAL_OF_REAL_LINE);
    [this.alongT, this.alongX, this.alongY] = imageOfVector(motion, [0, 1, 0]);
    this.sinhHalfLength = Math.sinh(halfLength);
    this.coshHalfLength = Math.cosh(halfLength);
  }

  /** The sinh of the distance from a point of the hyperboloid; over a bound, any number over it. */
  heightOf(t, x, y, bound) {
    const height = Math.abs(this.normalX * x + this.normalY * y - this.normalT * t);
    if (height > bound) return height;
    const along = Math.abs(this.alongX * x + this.alongY * y - this.alongT * t);
    if (along <= this.sinhHalfLength) return height;
    const fromMiddle = Math.sqrt(1 + height * height + along * along);
    const beyond = Math.max(0, along * this.coshHalfLength - fromMiddle * this.sinhHalfLength);
    return Math.sqrt(height * height + beyond * beyond);
  }
}

/** Some curves, each with its `places` and `pieceLength`. A cell knows those within `margin` of it. */
class Curves {
  constructor(cells, curves, margin) {
    this.curves = curves;
    this.margin = margin;
    this.segmentsIn = Array.from({ length: cells.count }, () => []);
    for (const curve of curves) {
      curve.length = curve.places.length * curve.pieceLength;
      // The core of a collar has no lifts beside it, and so can be seen however thin the collar is.
      curve.isCore = curve.isClosed && curve.length < LEAST_PERIOD;
      const halfLength = (curve.isCore ? LEAST_PERIOD : curve.pieceLength) / 2;
      const reach = curve.isClosed ? Infinity : halfLength;
      const wholeLines = new Set();
      for (const place of curve.places) {
        const lifts = liftsOfPiece(cells, place, halfLength, margin, curve.isCore);
        for (const { cell, motion, line } of lifts) {
          if (wholeLines.has(line)) continue;
          if (curve.isClosed) wholeLines.add(line);
          this.segmentsIn[cell].push(new Segment(curve, motion, reach));
        }
      }
    }
  }

  /** The curve that is nearest to a walker's point, if it is within some distance. */
  curveNear({ cell, t, x, y }, distance) {
    let nearest = null;
    for (const segment of this.segmentsIn[cell]) {
      const height = segment.heightOf(t, x, y, distance);
      if (height < distance) {
        distance = height;
        nearest = segment.curve;
      }
    }
    return nearest;
  }
}
