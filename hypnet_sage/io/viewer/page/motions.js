// Isometries of the Poincaré disk.
//
// A motion is z -> (alpha z + beta)/(conj(beta) z + conj(alpha)) with determinant 1, as the array
// [Re alpha, Im alpha, Re beta, Im beta]. A point of the disk is [x, y].
//
// A vector [t, x, y] lies in Minkowski space. A line is given by its unit normal there, whose product
// with a point of the hyperboloid is the point's *height*: the sinh of its distance to the line's left.

const IDENTITY = [1, 0, 0, 0];
const ORIGIN = [1, 0, 0]; // on the hyperboloid
const NORMAL_OF_REAL_LINE = [0, 0, 1];
const KEY_PARTS = 1e6; // Numbers have the same key if they agree in about so many parts.

function product([ar, ai, br, bi], [cr, ci, dr, di]) {
  return [
    ar * cr - ai * ci + br * dr + bi * di,
    ar * ci + ai * cr + bi * dr - br * di,
    ar * dr - ai * di + br * cr + bi * ci,
    ar * di + ai * dr + bi * cr - br * ci,
  ];
}

function inverse([ar, ai, br, bi]) {
  return [ar, -ai, -br, -bi];
}

/** Scale a motion to the determinant 1, from which rounding moves it. */
function normalized([ar, ai, br, bi]) {
  const root = Math.sqrt(ar * ar + ai * ai - br * br - bi * bi);
  return [ar / root, ai / root, br / root, bi / root];
}

/** The translation that takes 0 to a point. */
function translationTo([x, y]) {
  return normalized([1, 0, x, y]);
}

function rotation(angle) {
  return [Math.cos(angle / 2), Math.sin(angle / 2), 0, 0];
}

function imageOfOrigin([ar, ai, br, bi]) {
  const norm = ar * ar + ai * ai;
  return [(ar * br - ai * bi) / norm, (ar * bi + ai * br) / norm];
}

function imageOfPoint(motion, point) {
  return imageOfOrigin(product(motion, translationTo(point)));
}

/** The translation along the line through two points that takes the first to the second. */
function translationBetween(start, end) {
  const toStart = translationTo(start);
  const fromOrigin = translationTo(imageOfPoint(inverse(toStart), end));
  return product(product(toStart, fromOrigin), inverse(toStart));
}

/** The distance from 0 to its image. */
function displacement([, , br, bi]) {
  return 2 * Math.asinh(Math.hypot(br, bi));
}

/** The angle at which the image of 0 is seen from 0. It is accurate however near that is. */
function bearing([ar, ai, br, bi]) {
  return Math.atan2(ar * bi + ai * br, ar * br - ai * bi);
}

/** With w = x + iy, the image has w' = 2 alpha beta t + alpha^2 w + beta^2 conj(w). */
function imageOfVector([ar, ai, br, bi], [t, x, y]) {
  const [a2r, a2i] = [ar * ar - ai * ai, 2 * ar * ai]; // alpha^2
  const [b2r, b2i] = [br * br - bi * bi, 2 * br * bi]; // beta^2
  const norms = ar * ar + ai * ai + br * br + bi * bi;
  return [
    norms * t + 2 * (ar * br + ai * bi) * x + 2 * (ar * bi - ai * br) * y,
    2 * (ar * br - ai * bi) * t + (a2r + b2r) * x + (b2i - a2i) * y,
    2 * (ar * bi + ai * br) * t + (a2i + b2i) * x + (a2r - b2r) * y,
  ];
}

function lorentzProduct([t, x, y], [u, v, w]) {
  return x * v + y * w - t * u;
}

/** The motion with this number in a flat array of motions. */
function motionAt(array, index) {
  return [array[4 * index], array[4 * index + 1], array[4 * index + 2], array[4 * index + 3]];
}

/** A key for a set or a map, from a name and a vector or a motion. */
function keyOf(name, entries) {
  return [name, ...entries.map((entry) => Math.round(entry * KEY_PARTS))].join();
}

/** The lesser of two finite numbers, without a branch. It beats Math.min if that is hard to foresee. */
function lesser(a, b) {
  return (a + b - Math.abs(a - b)) / 2;
}

function clamp(value, least, most) {
  return value < least ? least : value > most ? most : value;
}
