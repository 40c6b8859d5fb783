// The cell that holds a point of the screen, found by walking there from that of a point nearby.
//
// The screen is the unit disk. Neighbouring pixels mostly lie in one cell, so a picture costs about
// as much whatever the genus is, and however many cells there are.

const ROUNDING = 1e-7; // A side is crossed only for a point that is farther than this beyond it.
const PLAIN_STEPS = 2; // After so many steps, a walk tries to make all its turns round a loop at once.
const STEPS_TO_A_NEIGHBOUR = 64; // A walk to the next pixel is given up after so many steps,
const STEPS_TO_ANY_POINT = 100000; // and any other walk after so many.

/**
 * A cell, and the motion from the screen to its frame.
 *
 * It walks to the point (screenX, screenY). Then (t, x, y) is that point on the hyperboloid in the
 * cell's frame, and `clearance` is its least height over a side. `hasMoved` is set by each step, and
 * left for the caller to clear. These numbers are fields, because as arguments they would be allocated.
 */
class Walker {
  constructor(cells, cell, motion) {
    this.cells = cells;
    this.cell = cell;
    this.ar = this.ai = this.br = this.bi = NaN; // the motion's entries, stored as doubles from the start
    [this.ar, this.ai, this.br, this.bi] = motion;
    this.hasMoved = true;
    this.screenX = this.screenY = this.scale = NaN;
    this.direction = this.pixelsLeft = 0; // in the row that it sweeps
    this.t = this.x = this.y = this.clearance = NaN;
  }

  get motion() {
    return [this.ar, this.ai, this.br, this.bi];
  }

  copy() {
    return new Walker(this.cells, this.cell, this.motion);
  }

  /** Multiply the motion on the left by one in a flat array. This is `product`, without new arrays. */
  advance(motions, index) {
    const ar = motions[4 * index], ai = motions[4 * index + 1];
    const br = motions[4 * index + 2], bi = motions[4 * index + 3];
    const { ar: cr, ai: ci, br: dr, bi: di } = this;
    this.ar = ar * cr - ai * ci + br * dr + bi * di;
    this.ai = ar * ci + ai * cr + bi * dr - br * di;
    this.br = ar * dr - ai * di + br * cr + bi * ci;
    this.bi = ar * di + ai * dr + bi * cr - br * ci;
    this.hasMoved = true;
  }

  /** Find the point on the hyperboloid in the cell's frame. */
  findPoint() {
    const { ar, ai, br, bi, screenX, screenY } = this;
    // The image of the point is u/v.
    const ur = ar * screenX - ai * screenY + br;
    const ui = ar * screenY + ai * screenX + bi;
    const vr = br * screenX + bi * screenY + ar;
    const vi = br * screenY - bi * screenX - ai;
    const factor = 1 / (1 - screenX * screenX - screenY * screenY);
    this.t = (ur * ur + ui * ui + vr * vr + vi * vi) * factor;
    this.x = 2 * (ur * vr + ui * vi) * factor;
    this.y = 2 * (ui * vr - ur * vi) * factor;
  }

  findClearance() {
    const { t, x, y } = this;
    const { normals, firstSides } = this.cells;
    const end = 3 * firstSides[this.cell + 1];
    let k = 3 * firstSides[this.cell];
    let clearance = normals[k + 1] * x + normals[k + 2] * y - normals[k] * t;
    for (k += 3; k < end; k += 3) {
      clearance = lesser(clearance, normals[k + 1] * x + normals[k + 2] * y - normals[k] * t);
    }
    this.clearance = clearance;
  }

  /** The first side over which the point has about its least height. */
  lowestSide() {
    const { t, x, y } = this;
    const { normals, firstSides } = this.cells;
    const last = firstSides[this.cell + 1] - 1;
    const bound = 0.999 * this.clearance; // The clearance is negative, and was rounded.
    for (let side = firstSides[this.cell]; side < last; side++) {
      const height = normals[3 * side + 1] * x + normals[3 * side + 2] * y - normals[3 * side] * t;
      if (height <= bound) return side;
    }
    return last;
  }

  /** Make the turns round a loop that bring the point nearest, if they are several, and say so. */
  unwind(side) {
    const power = this.cells.loopBeyond(this.cell, side)?.unwinding(this.t, this.x, this.y);
    if (power) this.advance(Float64Array.from(power), 0);
    return Boolean(power);
  }

  /** Walk to the cell of the point: always cross the side that has it farthest on its outside. */
  walk(mostSteps) {
    let hasJustUnwound = false;
    for (let steps = 0; ; steps++) {
      this.findPoint();
      this.findClearance();
      if (this.clearance > -ROUNDING || steps === mostSteps) return;
      const side = this.lowestSide();
      hasJustUnwound = steps >= PLAIN_STEPS && !hasJustUnwound && this.unwind(side);
      if (!hasJustUnwound) {
        this.advance(this.cells.crossings, side);
        this.cell = this.cells.neighbours[side];
      }
    }
  }

  walkTo(screenX, screenY) {
    this.screenX = screenX;
    this.screenY = screenY;
    this.walk(STEPS_TO_ANY_POINT);
    return this;
  }

  /** The lesser of a length and the width of the collar at the point. */
  narrowed(length) {
    const loop = this.cells.loops[this.cell];
    if (loop === null || !loop.isNarrowing) return length;
    return Math.min(length, loop.widthAt(this.t, this.x, this.y));
  }
}

/** The same place as a given one, in the frame of the cell that holds it. */
function settled(cells, { cell, motion }) {
  const walker = new Walker(cells, cell, motion).walkTo(0, 0);
  return { cell: walker.cell, motion: normalized(walker.motion) };
}

/** A square of `size` by `size` pixels, an even number, in which the screen has this radius. */
class Grid {
  constructor(size, radius) {
    this.size = size;
    this.radius = radius;
    this.pixelSize = 1 / radius;
  }

  /** The x of a column on the screen, or minus the y of a row. */
  coordinate(index) {
    return (index + 0.5 - this.size / 2) * this.pixelSize;
  }

  /** The pixels for a unit of hyperbolic length, at a point of the screen. */
  scaleAt(x, y) {
    return (this.radius * (1 - x * x - y * y)) / 2;
  }

  /** How many pixels on each side of a row's middle have at least some scale. */
  halfWidth(row, leastScale) {
    const squared = 1 - (2 * leastScale) / this.radius - this.coordinate(row) ** 2;
    if (squared <= 0) return 0;
    return Math.min(this.size / 2, Math.floor(this.radius * Math.sqrt(squared) + 0.499));
  }

  /**
   * Call visit(walker, pixel) for each pixel that has at least some positive scale, with `walker.scale`
   * set to its own. It returns by how many pixels to go on.
   *
   * All walks lead away from the centre, so that the rounding errors of the rim stay there.
   */
  sweep(start, leastScale, visit) {
    const middle = this.size / 2;
    for (const down of [-1, 1]) {
      const spine = start.copy();
      for (let row = down > 0 ? middle : middle - 1; row >= 0 && row < this.size; row += down) {
        const count = this.halfWidth(row, leastScale);
        if (count === 0) break;
        spine.walkTo(0, -this.coordinate(row));
        this.sweepHalfRow(spine.copy(), row, middle, 1, count, visit);
        this.sweepHalfRow(spine.copy(), row, middle - 1, -1, count, visit);
      }
    }
  }

  sweepHalfRow(walker, row, firstColumn, direction, count, visit) {
    const y = -this.coordinate(row);
    walker.screenY = y;
    walker.direction = direction;
    for (let offset = 0; offset < count; ) {
      const column = firstColumn + direction * offset;
      const x = this.coordinate(column);
      walker.screenX = x;
      walker.scale = this.scaleAt(x, y);
      walker.pixelsLeft = count - offset;
      walker.walk(STEPS_TO_A_NEIGHBOUR);
      offset += visit(walker, row * this.size + column);
    }
  }
}
