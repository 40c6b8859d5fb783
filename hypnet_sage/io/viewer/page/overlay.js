// What is drawn over the painting: the rim, marked points, labels, and the lifts of a point that is lit.
//
// Its sizes are in the page's pixels.

const PROBE_SPACING = 3; // The cells on the screen are found by a probe in so many pixels.
const LABEL_DETAIL = 32; // Labels are written only where the detail is at least this.
const SQUARE = 4; // The room for labels is given out in squares of this size.

// These are shares of the size of the font.
const LABEL_OFFSET = 0.75;
const GLYPH_WIDTH = 0.6;
const GLYPH_HEIGHT = 0.8;
const LINE_SPACING = 1.15;

const MARK_RADIUS = 4.5;
const LEAST_KNOWN_WIDTH = 1e-28; // The data give all narrower collars about the same width.
const LIT_RADIUS = 6;
const LIT_BOOST = 3; // Lit lifts are drawn as if the detail were so many times greater.
const LIT_COLOR = [255, 196, 0];

function cssColor(color) {
  return `rgb(${color.join()})`;
}

/** A function that gives the things of a cell. */
function byCell(things) {
  const lists = new Map();
  for (const thing of things) {
    if (!lists.has(thing.cell)) lists.set(thing.cell, []);
    lists.get(thing.cell).push(thing);
  }
  return (cell) => lists.get(cell) ?? [];
}

/** Where curves are labelled: in the middle, and then on every other piece, so that one is in sight. */
function labelPlaces({ curves }) {
  return curves.flatMap((curve) => {
    const middle = (curve.places.length - 1) / 2;
    const places = curve.places.filter((_, k) => (k - middle) % 2 === 0);
    return places.map((place) => ({ ...place, curve }));
  });
}

class Overlay {
  constructor(context, size, radius) {
    this.context = context;
    this.grid = new Grid(size, radius);
    this.labels = [];
    this.takenSquares = new Set();
  }

  /**
   * The lifts on the screen of the things in a walker's cells, where the scale is at least some number.
   *
   * A thing has a motion that takes 0 to it. A lift has its pixel, the scale there, and the angle at
   * which the image of the real line leaves it. Those nearest to the centre come first.
   */
  lifts(start, thingsIn, leastScale) {
    const { size, radius } = this.grid;
    const probes = new Grid(2 * Math.ceil(size / PROBE_SPACING / 2), radius / PROBE_SPACING);
    const found = new Map();
    const seenCells = new Set();
    // A thing may lie nearer to the centre than any probe in its cell.
    probes.sweep(start, leastScale / PROBE_SPACING / 2, (walker) => {
      if (!walker.hasMoved) return 1;
      walker.hasMoved = false;
      const things = thingsIn(walker.cell);
      if (things.length === 0) return 1;
      const liftOfCell = keyOf(walker.cell, walker.motion);
      if (seenCells.has(liftOfCell)) return 1;
      seenCells.add(liftOfCell);
      things.forEach((thing, index) => {
        const motion = product(inverse(walker.motion), thing.motion);
        const [x, y] = imageOfOrigin(motion);
        const scale = this.grid.scaleAt(x, y);
        if (scale < leastScale) return;
        const lift = { thing, scale, left: size / 2 + radius * x, top: size / 2 - radius * y };
        lift.angle = 2 * Math.atan2(motion[1], motion[0]);
        found.set([walker.cell, index, Math.round(lift.left), Math.round(lift.top)].join(), lift);
      });
      return 1;
    });
    return [...found.values()].sort((a, b) => b.scale - a.scale);
  }

  rim() {
    const { context, grid } = this;
    const disk = new Path2D();
    disk.arc(grid.size / 2, grid.size / 2, grid.radius, 0, 2 * Math.PI);
    const outside = new Path2D(disk);
    outside.rect(0, 0, grid.size, grid.size);
    context.fillStyle = "white";
    context.fill(outside, "evenodd");
    context.strokeStyle = cssColor(INK);
    context.lineWidth = 1;
    context.stroke(disk);
  }

  /** Deep in a collar there is only haze, so say where the centre is. */
  noteCollar(camera) {
    const grid = this.grid;
    const width = camera.walker().walkTo(0, 0).narrowed(Infinity);
    if (width * grid.scaleAt(0, 0) > LEAST_DETAIL / 2) return;
    const amount = width < LEAST_KNOWN_WIDTH ? `under ${LEAST_KNOWN_WIDTH}` : width.toExponential(1);
    const spot = { left: grid.size / 2, top: 0.8 * grid.size };
    this.label(`in a collar whose girth here is ${amount}`, spot, FULL_WIDTH_DETAIL, Math.PI / 2, INK);
  }

  /** Draw a dot, which is smaller where the detail is less. */
  dot({ left, top }, detail, fullRadius, color, outline) {
    const context = this.context;
    const radius = fullRadius * Math.min(1, Math.sqrt(detail / FULL_WIDTH_DETAIL));
    context.beginPath();
    context.arc(left, top, radius, 0, 2 * Math.PI);
    context.fillStyle = cssColor(color);
    context.fill();
    context.strokeStyle = cssColor(outline);
    context.lineWidth = radius / 4;
    context.stroke();
  }

  /** Ask for a text beside a lift, in the direction of an angle. */
  label(text, lift, detail, angle, color) {
    if (text !== null && detail >= LABEL_DETAIL) this.labels.push({ text, lift, detail, angle, color });
  }

  /** Take the room for a text round a pixel, unless another has some of it. Say whether it was free. */
  claim(left, top, width, height) {
    const squares = [];
    const [firstRow, lastRow] = [top - height / 2, top + height / 2].map((y) => Math.round(y / SQUARE));
    const [first, last] = [left - width / 2, left + width / 2].map((x) => Math.round(x / SQUARE));
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = first; column <= last; column++) {
        const square = row * this.grid.size + column;
        if (this.takenSquares.has(square)) return false;
        squares.push(square);
      }
    }
    for (const square of squares) this.takenSquares.add(square);
    return true;
  }

  /** Write the labels for which there is room, in the order in which they were asked for. */
  writeLabels() {
    const context = this.context;
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.lineJoin = "round";
    context.lineWidth = 3;
    context.strokeStyle = cssColor(PAPER);
    for (const { text, lift, detail, angle, color } of this.labels) {
      const fontSize = Math.round(clamp(8 + detail / 20, 10, 15));
      context.font = `${fontSize}px system-ui, sans-serif`;
      const lines = text.split("\n");
      const width = Math.max(...lines.map((line) => context.measureText(line).width));
      const extraHeight = LINE_SPACING * fontSize * (lines.length - 1);
      const offset = LABEL_OFFSET * fontSize;
      const overhang = (width - GLYPH_WIDTH * fontSize) / 2;
      const left = lift.left + (offset + overhang) * Math.cos(angle);
      const top = lift.top - (offset + extraHeight / 2) * Math.sin(angle);
      if (!this.claim(left, top, width, GLYPH_HEIGHT * fontSize + extraHeight)) continue;
      context.fillStyle = cssColor(color);
      lines.forEach((line, k) => {
        const lineTop = top - extraHeight / 2 + k * LINE_SPACING * fontSize;
        context.strokeText(line, left, lineTop);
        context.fillText(line, left, lineTop);
      });
    }
  }

  labelCurves(camera, curves, grain, color) {
    const placesIn = byCell(labelPlaces(curves));
    for (const lift of this.lifts(camera.walker(), placesIn, LABEL_DETAIL / grain)) {
      const { curve, cell, motion } = lift.thing;
      const width = new Walker(camera.scene.cells, cell, motion).walkTo(0, 0).narrowed(grain);
      const isInHaze = !curve.isCore && lift.scale * width * CURVE_CLARITY < CLEAR_DETAIL;
      if (isInHaze) continue;
      // A label needs room in its tile, and along its side.
      const length = curve.isCore ? Infinity : curve.length;
      const detail = lift.scale * Math.min(grain ** 2, length);
      this.label(curve.leftLabel, lift, detail, lift.angle + Math.PI / 2, color ?? curve.color);
      this.label(curve.rightLabel, lift, detail, lift.angle - Math.PI / 2, color ?? curve.color);
    }
  }

  /** Label a few points of the net. They are found even where the net is too fine to see. */
  labelNamedPoints({ namedPoints, grain }, camera) {
    for (const lift of this.lifts(camera.walker(), byCell(namedPoints), LABEL_DETAIL / grain)) {
      this.dot(lift, lift.scale * grain, DOTS.radius, INK, INK);
      this.label(lift.thing.label, lift, lift.scale * grain, Math.PI / 4, INK);
    }
  }

  /** Label the points of the net, where each has room. */
  labelNet({ net, netCells, netLabels, netIsNumbered }, camera) {
    const thingsIn = (site) => {
      const text = netIsNumbered ? String(site) : netLabels[site];
      return text === undefined ? [] : [{ text, motion: IDENTITY }];
    };
    const spacing = net.triangles.spacing;
    for (const lift of this.lifts(camera.walkerIn(net, netCells), thingsIn, LABEL_DETAIL / spacing)) {
      this.label(lift.thing.text, lift, lift.scale * spacing, Math.PI / 4, INK);
    }
  }

  /** Draw all that is switched on. `lit` is null, or the place of a point whose lifts are lit. */
  draw(scene, camera, shown, lit) {
    const grain = scene.grain;
    this.rim();
    if (scene.isSurface) this.noteCollar(camera);
    if (shown.marks) {
      for (const lift of this.lifts(camera.walker(), byCell(scene.marks), 2 * CLEAR_DETAIL / grain)) {
        const { color, label } = lift.thing;
        this.dot(lift, lift.scale * grain, MARK_RADIUS, color, PAPER);
        if (shown.labels) this.label(label, lift, lift.scale * grain, Math.PI / 4, color);
      }
    }
    if (shown.labels) {
      const sideColor = shown.geodesics || shown.function ? INK : null;
      if (shown.geodesics) this.labelCurves(camera, scene.geodesics, grain, null);
      if (shown.tiling) this.labelCurves(camera, scene.sides, grain, sideColor);
      if (scene.namedPoints.length > 0) this.labelNamedPoints(scene, camera);
      else if (shown.net) this.labelNet(scene, camera);
    }
    this.writeLabels();
    if (lit !== null) {
      for (const lift of this.lifts(camera.walker(), byCell([lit]), CLEAR_DETAIL / grain)) {
        this.dot(lift, LIT_BOOST * lift.scale * grain, LIT_RADIUS, LIT_COLOR, INK);
      }
    }
  }
}
