// A surface that is cut into convex cells, each in a frame of its own: Voronoi cells, or triangles.
//
// The words "site", "frame", "dart" and "step" are those of scene.py.

const SHORT_LOOP = 1.5; // A shorter edge from a site to itself goes round a collar or a cone point.
const LEAST_CORE = 1e-9; // A smaller one is lost in rounding, and makes no visible difference.
const HIGH_ORDER = 30;

/** The step along an edge from a site to itself, and its powers. */
class Loop {
  constructor(step) {
    const [ar, ai, br, bi] = step[0] < 0 ? step.map((entry) => -entry) : step;
    this.size = Math.hypot(br, bi);
    this.directionX = br / this.size;
    this.directionY = bi / this.size;
    this.twist = ai / this.size;
    // The core is 1/cosh of the distance to the axis. Its square is negative for a rotation.
    this.squaredCore = 1 - this.twist ** 2;
    this.isRotation = this.squaredCore < 0;
    this.core = Math.max(Math.sqrt(Math.abs(this.squaredCore)), LEAST_CORE);
    const sine = this.core * this.size;
    this.halfAngle = this.isRotation ? Math.atan2(sine, ar) : Math.asinh(sine);
    // Round a cone point of high order, lifts crowd together as they do in a collar.
    this.isNarrowing = !this.isRotation || this.halfAngle < Math.PI / HIGH_ORDER;
  }

  /** About the distance by which it moves a point of the hyperboloid: the width of the collar there. */
  widthAt(t, x, y) {
    const twist = this.twist * t + this.directionY * x - this.directionX * y;
    return 2 * this.size * Math.sqrt(Math.abs(this.squaredCore + twist * twist));
  }

  /**
   * The power that brings a point of the hyperboloid nearest to the origin, or null if that is low.
   *
   * Up to a factor, a power has alpha = 1 + i s twist and beta = s direction. The best real s
   * minimises |1 + s c|^2/(1 - core^2 s^2), for c as below, and so solves a quadratic equation.
   */
  unwinding(t, x, y) {
    const { directionX, directionY, twist, core, squaredCore, halfAngle } = this;
    const realC = (directionX * x + directionY * y) / (1 + t);
    const imaginaryC = (directionX * y - directionY * x) / (1 + t) - twist;
    const middle = realC ** 2 + imaginaryC ** 2 + squaredCore;
    const s = (-2 * realC) / (middle + Math.sqrt(middle ** 2 - 4 * squaredCore * realC ** 2));
    const best = this.isRotation ? Math.atan(core * s) : Math.atanh(core * s);
    const turns = Math.round(best / halfAngle);
    if (!Number.isFinite(turns) || Math.abs(turns) < 2) return null;
    const angle = turns * halfAngle;
    const cosine = this.isRotation ? Math.cos(angle) : Math.cosh(angle);
    const factor = (this.isRotation ? Math.sin(angle) : Math.sinh(angle)) / core;
    return normalized([cosine, factor * twist, factor * directionX, factor * directionY]);
  }
}

/** The darts between neighbouring sites. `firstSteps` has a step for the first dart of each edge. */
class Diagram {
  constructor(tails, twins, firstSteps) {
    this.tails = tails;
    this.twins = twins;
    this.siteCount = tails.reduce((most, tail) => Math.max(most, tail)) + 1;
    this.steps = new Float64Array(4 * tails.length);
    let edge = 0;
    twins.forEach((twin, dart) => {
      if (twin < dart) return;
      const step = motionAt(firstSteps, edge++);
      this.steps.set(inverse(step), 4 * twin);
      this.steps.set(step, 4 * dart);
    });
  }

  head(dart) {
    return this.tails[this.twins[dart]];
  }

  step(dart) {
    return motionAt(this.steps, dart);
  }

  length(dart) {
    return displacement(this.step(dart));
  }

  isShortLoop(dart) {
    return this.head(dart) === this.tails[dart] && this.length(dart) < SHORT_LOOP;
  }
}

/**
 * Convex cells. Cell c has the sides from firstSides[c] up to firstSides[c + 1].
 *
 * A side has a normal that points inward, the neighbour beyond it, and a crossing: the motion from the
 * cell's frame to the neighbour's. They lie in flat arrays, since they are read for every pixel.
 */
class Cells {
  constructor(firstSides) {
    this.count = firstSides.length - 1;
    this.firstSides = firstSides;
    const sideCount = firstSides[this.count];
    this.normals = new Float64Array(3 * sideCount);
    this.neighbours = new Int32Array(sideCount);
    this.crossings = new Float64Array(4 * sideCount);
    this.loops = new Array(this.count).fill(null); // the shortest at each cell, if it has a short one
    this.loopsOfSides = new Map();
  }

  setSide(side, normal, neighbour, crossing) {
    this.normals.set(normal, 3 * side);
    this.neighbours[side] = neighbour;
    this.crossings.set(crossing, 4 * side);
  }

  normal(side) {
    return [this.normals[3 * side], this.normals[3 * side + 1], this.normals[3 * side + 2]];
  }

  crossing(side) {
    return motionAt(this.crossings, side);
  }

  /** The loop whose powers may bring back a point that is far beyond a side of a cell, or null. */
  loopBeyond(cell, side) {
    if (this.neighbours[side] !== cell) return this.loops[cell];
    if (!this.loopsOfSides.has(side)) this.loopsOfSides.set(side, new Loop(this.crossing(side)));
    return this.loopsOfSides.get(side);
  }
}

/** The Voronoi cells. Each has the number and the frame of its site, and a side for each dart. */
class VoronoiCells extends Cells {
  constructor(diagram) {
    const firstSides = new Int32Array(diagram.siteCount + 1);
    for (const tail of diagram.tails) firstSides[tail + 1]++;
    for (let site = 0; site < diagram.siteCount; site++) firstSides[site + 1] += firstSides[site];
    super(firstSides);

    const freeSides = firstSides.slice();
    diagram.tails.forEach((tail, dart) => {
      const step = diagram.step(dart);
      const angle = bearing(step);
      const sinh = Math.hypot(step[2], step[3]); // of the distance from the site to the bisector
      const cosh = Math.sqrt(1 + sinh * sinh);
      const normal = [-sinh, -cosh * Math.cos(angle), -cosh * Math.sin(angle)];
      this.setSide(freeSides[tail]++, normal, diagram.head(dart), inverse(step));
      const known = this.loops[tail];
      if (diagram.isShortLoop(dart) && (known === null || sinh < known.size)) {
        this.loops[tail] = new Loop(step);
      }
    });
  }

  /** A cell at a site, and the motion from the site's frame to the cell's. */
  entry(site) {
    return { cell: site, motion: IDENTITY };
  }
}

function nextDart(dart) {
  return dart % 3 === 2 ? dart - 2 : dart + 1;
}

/** The faces of a mesh, whose sides are its darts. A face has the frame of its shortest dart's tail. */
class Triangles extends Cells {
  constructor(diagram) {
    const count = diagram.tails.length / 3;
    super(Int32Array.from({ length: count + 1 }, (_, face) => 3 * face));
    this.fromTails = new Float64Array(12 * count); // to the face's frame, for each dart
    this.corners = new Float64Array(9 * count); // on the hyperboloid, the tail of each dart
    this.spokes = new Int32Array(diagram.siteCount); // a dart that leaves each site
    const longestSides = new Float64Array(count);

    for (let face = 0; face < count; face++) {
      const lengths = [0, 1, 2].map((k) => diagram.length(3 * face + k));
      longestSides[face] = Math.max(...lengths);
      const first = 3 * face + lengths.indexOf(Math.min(...lengths));
      const second = nextDart(first);
      const third = nextDart(second);
      this.fromTails.set(IDENTITY, 4 * first);
      this.fromTails.set(diagram.step(first), 4 * second);
      this.fromTails.set(inverse(diagram.step(third)), 4 * third);
      if (diagram.isShortLoop(first)) this.loops[face] = new Loop(diagram.step(first));
    }
    // About the length of an edge outside the collars.
    this.spacing = 0.9 * longestSides.sort()[Math.floor(0.75 * count)];

    diagram.twins.forEach((twin, dart) => {
      const alongDart = product(this.fromTail(dart), rotation(bearing(diagram.step(dart))));
      // The tail of the twin is the head of the dart.
      const crossing = product(this.fromTail(twin), inverse(this.fromTail(nextDart(dart))));
      const normal = imageOfVector(alongDart, NORMAL_OF_REAL_LINE);
      this.setSide(dart, normal, Math.floor(twin / 3), crossing);
      this.corners.set(imageOfVector(this.fromTail(dart), ORIGIN), 3 * dart);
      this.spokes[diagram.tails[dart]] = dart;
    });
  }

  fromTail(dart) {
    return motionAt(this.fromTails, dart);
  }

  /** The distance from a point of the hyperboloid to the nearest corner of a face, if it is small. */
  distanceToCorner(face, t, x, y) {
    const corners = this.corners;
    const k = 9 * face;
    const first = corners[k] * t - corners[k + 1] * x - corners[k + 2] * y;
    const second = corners[k + 3] * t - corners[k + 4] * x - corners[k + 5] * y;
    const third = corners[k + 6] * t - corners[k + 7] * x - corners[k + 8] * y;
    const cosh = lesser(lesser(first, second), third);
    return Math.sqrt(2 * Math.abs(cosh - 1));
  }

  /** A face at a site, and the motion from the site's frame to the face's. */
  entry(site) {
    const dart = this.spokes[site];
    return { cell: Math.floor(dart / 3), motion: this.fromTail(dart) };
  }
}
