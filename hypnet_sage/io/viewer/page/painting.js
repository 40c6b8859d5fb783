// The picture, pixel by pixel: the function, the net, its cells, the tiling and the geodesics.
//
// A line covers a share of a pixel that its distance gives, so all lines are smooth and truly curved.
// The *detail* of a layer is the size in pixels of its meshes. Where that is too small to see, near the
// rim and in thin collars, the layer fades into a haze of its mean tone, and is not computed.

const PAPER = [250, 249, 245];
const INK = [41, 51, 77];
const GREY = [104, 114, 138];
const TEAL = [0, 122, 135];
const FUNCTION_COLORS = [[42, 104, 172], [132, 184, 218], PAPER, [243, 162, 126], [192, 48, 50]];

const LEAST_DETAIL = 3; // Below this there is only haze,
const CLEAR_DETAIL = 5; // and above this there is none.
const DEEP_DETAIL = 1.5; // From below this it stays below the least,
const DEEP_STRIDE = 0.3; // within this distance.

// Sizes are in the page's pixels, and shares are those of the detail. The mean tones are those of the
// hexagonal lattice.
const EDGES = { halfWidth: 0.5, share: 1 / 30, paleness: 0.45, tone: 0.085 };
const CELLS = { color: TEAL, halfWidth: 0.6, share: 1 / 24, tone: 0.14 };
const DOTS = { radius: 2.6, share: 1 / 9, tone: 0.05 };
const SIDES = { halfWidth: 1.5, tone: 0.22 };
const INKED_SIDES = { halfWidth: 1.1, tone: 0.22, color: INK };
const GEODESICS = { halfWidth: 1.8, tone: 0 };
const FULL_WIDTH_DETAIL = 150; // Curves are thinner where the detail is less.
const CURVE_CLARITY = 2 / 3; // Several may share a mesh, so they fade as if the detail were so much less.
const ZERO_SET = { halfWidth: 0.45, opacity: 0.55, clearScale: 30 };

/** How much of a layer is drawn at some detail, from 0 to 1. The rest is haze. */
function clarity(detail) {
  return clamp((detail - LEAST_DETAIL) / (CLEAR_DETAIL - LEAST_DETAIL), 0, 1);
}

/** The share of a pixel that is covered by a line at some distance. */
function coverage(halfWidth, distance) {
  const overlap = halfWidth + 0.5 - distance;
  const most = halfWidth < 0.5 ? 2 * halfWidth : 1;
  // This is clamp(overlap, 0, most), without the branches that are hard to foresee.
  return (Math.abs(overlap) - Math.abs(overlap - most) + most) / 2;
}

/** By how many pixels to go on, if there is nothing to draw up to the height `room / scale`. */
function stride(room, scale) {
  if (room < 1) return 1;
  // Toward the rim a pixel is longer.
  return 1 + Math.floor((room * scale) / (room + scale));
}

// A pixel is a little-endian word, with a byte each for red, green, blue and the opacity.
const RED_AND_BLUE = 0xff00ff;
const GREEN = 0x00ff00;
const HALVES = 0x808080;
const OPAQUE = 0xff << 24;

function packed(color) {
  return color[0] | (color[1] << 8) | (color[2] << 16);
}

/** Some bytes of a mixture of two packed colours, which has `share` 256ths of the second. */
function mixed(first, second, share, bytes) {
  const sum = Math.imul(first & bytes, 256 - share) + Math.imul(second & bytes, share);
  return ((sum + (HALVES & bytes)) >> 8) & bytes;
}

/** A pixel for each of so many values from -1 to 1. */
function colorTable(count) {
  const table = new Int32Array(count);
  const intervals = FUNCTION_COLORS.length - 1;
  for (let k = 0; k < count; k++) {
    const position = (intervals * k) / (count - 1);
    const interval = Math.min(Math.floor(position), intervals - 1);
    const [low, high] = FUNCTION_COLORS.slice(interval);
    const color = low.map((part, j) => Math.round(part + (position - interval) * (high[j] - part)));
    table[k] = OPAQUE | packed(color);
  }
  return table;
}

const COLOR_STEPS = 255; // on each side of 0
const COLOR_TABLE = colorTable(2 * COLOR_STEPS + 1);

/** An image that is being painted. One pixel of the page is `density` of its own. */
class Painting {
  constructor(image, radius, density) {
    this.grid = new Grid(image.width, radius);
    this.density = density;
    this.pixels = new Int32Array(image.data.buffer).fill(OPAQUE | packed(PAPER));
  }

  /** Mix a packed colour into a pixel. Red and blue lie far enough apart to be mixed at once. */
  blend(pixel, color, opacity) {
    const old = this.pixels[pixel];
    const share = (256 * opacity + 0.5) | 0;
    const redAndBlue = mixed(old, color, share, RED_AND_BLUE);
    this.pixels[pixel] = OPAQUE | redAndBlue | mixed(old, color, share, GREEN);
  }

  /** Fill in the pixels that a sweep leaves out. */
  haze(leastScale, color, tone) {
    const grid = this.grid;
    for (let row = 0; row < grid.size; row++) {
      const middle = row * grid.size + grid.size / 2;
      const outer = grid.halfWidth(row, -1);
      for (let offset = grid.halfWidth(row, leastScale); offset < outer; offset++) {
        this.blend(middle + offset, color, tone);
        this.blend(middle - 1 - offset, color, tone);
      }
    }
  }

  /** Deep in a collar, where walks are slow, paint haze up to some height ahead. Count its pixels. */
  hazeAhead(walker, pixel, height, color, tone) {
    const count = Math.min(walker.pixelsLeft, stride(height * walker.scale - 1, walker.scale));
    for (let k = 0; k < count; k++) this.blend(pixel + k * walker.direction, color, tone);
    return count;
  }

  /** Paint the sides of a walker's Voronoi cells, which are about `spacing` wide. */
  cells(start, spacing) {
    const { share, tone } = CELLS;
    const color = packed(CELLS.color);
    const widest = CELLS.halfWidth * this.density;
    this.haze(LEAST_DETAIL / spacing, color, tone);
    this.grid.sweep(start, LEAST_DETAIL / spacing, (walker, pixel) => {
      const scale = walker.scale;
      const detail = scale * walker.narrowed(spacing);
      if (detail < DEEP_DETAIL) return this.hazeAhead(walker, pixel, DEEP_STRIDE, color, tone);
      const covered = coverage(Math.min(share * detail, widest), scale * Math.abs(walker.clearance));
      this.blend(pixel, color, tone + (covered - tone) * clarity(detail));
      if (detail < 2 * CLEAR_DETAIL) return 1;
      return stride(scale * walker.clearance - widest - 0.5, scale);
    });
  }

  /** Paint the edges and the corners of a walker's triangles, each with an opacity of 0 or 1. */
  net(start, edgeOpacity, dotOpacity) {
    const triangles = start.cells;
    const spacing = triangles.spacing;
    const widest = EDGES.halfWidth * this.density;
    const largest = DOTS.radius * this.density;
    const ink = packed(INK);
    const tone = edgeOpacity * EDGES.tone + dotOpacity * DOTS.tone;
    this.haze(LEAST_DETAIL / spacing, ink, tone);
    this.grid.sweep(start, LEAST_DETAIL / spacing, (walker, pixel) => {
      const scale = walker.scale;
      const detail = scale * walker.narrowed(spacing);
      if (detail < DEEP_DETAIL) return this.hazeAhead(walker, pixel, DEEP_STRIDE, ink, tone);
      const toEdge = scale * Math.abs(walker.clearance);
      const halfWidth = Math.min(EDGES.share * detail, widest);
      const ofEdge = edgeOpacity * EDGES.paleness * coverage(halfWidth, toEdge);
      const toCorner = scale * triangles.distanceToCorner(walker.cell, walker.t, walker.x, walker.y);
      const radius = Math.min(DOTS.share * detail, largest);
      const ofDot = dotOpacity * coverage(radius, toCorner);
      const covered = ofEdge + ofDot - ofEdge * ofDot;
      this.blend(pixel, ink, tone + (covered - tone) * clarity(detail));
      if (detail < 2 * CLEAR_DETAIL) return 1;
      return stride(lesser(toEdge - widest, toCorner - radius) - 0.5, scale);
    });
  }

  /** Paint curves, in their own colours unless the style has one. */
  curves(start, { segmentsIn, margin }, grain, style) {
    const widest = style.halfWidth * this.density;
    const fullDetail = FULL_WIDTH_DETAIL * this.density;
    const leastScale = LEAST_DETAIL / CURVE_CLARITY / grain;
    const grey = packed(GREY);
    this.haze(leastScale, grey, style.tone);
    this.grid.sweep(start, leastScale, (walker, pixel) => {
      const scale = walker.scale;
      const narrowDetail = scale * walker.narrowed(grain);
      const isDeep = narrowDetail < DEEP_DETAIL;
      const { t, x, y } = walker;
      const touching = (widest + 0.5) / scale;
      const knownHeight = walker.clearance + margin; // The cell knows all curves that are so near.
      let leastHeight = Math.max(knownHeight, touching);
      let nearest = null;
      for (const segment of segmentsIn[walker.cell]) {
        if (isDeep && !segment.curve.isCore) continue;
        const height = segment.heightOf(t, x, y, leastHeight);
        if (height < leastHeight) {
          leastHeight = height;
          nearest = segment.curve;
        }
      }
      const blank = Math.min(leastHeight, knownHeight) - touching;
      if (isDeep && blank > 0) return this.hazeAhead(walker, pixel, blank, grey, style.tone);

      const haze = style.tone * (1 - clarity(narrowDetail * CURVE_CLARITY));
      if (haze > 0) this.blend(pixel, grey, haze);
      if (leastHeight < touching) {
        const detail = nearest.isCore ? scale * grain : narrowDetail;
        const halfWidth = widest * Math.min(1, Math.sqrt(detail / fullDetail));
        const covered = coverage(halfWidth, scale * leastHeight);
        const color = packed(style.color ?? nearest.color);
        this.blend(pixel, color, covered * clarity(detail * CURVE_CLARITY));
      }
      if (narrowDetail * CURVE_CLARITY < 1.5 * CLEAR_DETAIL) return 1;
      // A short way keeps clear of the haze.
      return stride(Math.min(blank * scale, narrowDetail / 3), scale);
    });
  }

  /** The values of a function as shares of its amplitude, on a grid of half the size with a border. */
  samples(start, polynomial) {
    const size = 2 * Math.ceil(this.grid.size / 4) + 2;
    const values = new Float32Array(size * size);
    new Grid(size, this.grid.radius / 2).sweep(start, LEAST_DETAIL / 4, (walker, pixel) => {
      values[pixel] = (polynomial.valueAt(walker) / polynomial.amplitude) * clarity(4 * walker.scale);
      return 1;
    });
    return { size, values };
  }

  /** Paint a function and its zero set, by bilinear interpolation of its samples. */
  shade(start, polynomial) {
    const { grid, pixels, density } = this;
    const { size, values } = this.samples(start, polynomial);
    const shift = size / 2 - grid.size / 4 - 0.25; // Pixel k lies at sample k/2 + shift.
    const halfWidth = ZERO_SET.halfWidth * density;
    for (let row = 0; row < grid.size; row++) {
      const sampleRow = Math.floor(row / 2 + shift);
      const down = row / 2 + shift - sampleRow;
      const count = grid.halfWidth(row, 0);
      for (let column = grid.size / 2 - count; column < grid.size / 2 + count; column++) {
        const sampleColumn = Math.floor(column / 2 + shift);
        const across = column / 2 + shift - sampleColumn;
        const k = sampleRow * size + sampleColumn;
        const left = values[k] + down * (values[k + size] - values[k]);
        const right = values[k + 1] + down * (values[k + size + 1] - values[k + 1]);
        const value = left + across * (right - left);

        const pixel = row * grid.size + column;
        pixels[pixel] = COLOR_TABLE[Math.floor(COLOR_STEPS * (1 + clamp(value, -1, 1)) + 0.5)];

        const slopeX = (right - left) / 2;
        const slopeY = (values[k + size] + values[k + size + 1] - values[k] - values[k + 1]) / 4;
        const squaredSlope = slopeX * slopeX + slopeY * slopeY;
        if (value * value < squaredSlope * (halfWidth + 0.5) ** 2) {
          const covered = coverage(halfWidth, Math.abs(value) / Math.sqrt(squaredSlope));
          const scale = grid.scaleAt(grid.coordinate(column), grid.coordinate(row));
          const opacity = ZERO_SET.opacity * Math.min(1, scale / (ZERO_SET.clearScale * density));
          this.blend(pixel, packed(INK), covered * opacity);
        }
      }
    }
  }

  /** Paint the layers of a scene that are switched on. */
  paint(scene, camera, shown) {
    const { net, netCells, functionMesh, grain } = scene;
    if (shown.function) {
      this.shade(camera.walkerIn(functionMesh, functionMesh.triangles), scene.function);
    }
    if (shown.cells) this.cells(camera.walkerIn(net, netCells), net.triangles.spacing);
    if (shown.edges || shown.net) {
      this.net(camera.walkerIn(net, net.triangles), Number(shown.edges), Number(shown.net));
    }
    if (shown.tiling) {
      // The colours are left to the geodesics or the function, if they are shown.
      const style = shown.geodesics || shown.function ? INKED_SIDES : SIDES;
      this.curves(camera.walker(), scene.sides, grain, style);
    }
    if (shown.geodesics) {
      const halfWidth = GEODESICS.halfWidth / Math.sqrt(Math.max(1, scene.crowding));
      this.curves(camera.walker(), scene.geodesics, grain, { ...GEODESICS, halfWidth });
    }
  }
}
