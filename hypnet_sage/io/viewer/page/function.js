// A function that is a polynomial on each triangle of a mesh; `Function` in scene.py describes it.

const THICK_SHARE = 0.1; // A triangle is thick if its least altitude is over this share of the largest.

/** The multinomial coefficients of a degree, in the order of Bernstein's basis. */
function multinomials(degree) {
  const factorials = [1];
  for (let k = 1; k <= degree; k++) factorials.push(k * factorials[k - 1]);
  const numbers = [];
  for (let i = 0; i <= degree; i++) {
    for (let j = 0; i + j <= degree; j++) {
      numbers.push(factorials[degree] / (factorials[i] * factorials[j] * factorials[degree - i - j]));
    }
  }
  return numbers;
}

class PiecewisePolynomial {
  constructor(triangles, firstDarts, degree, coefficients) {
    this.degree = degree;
    const factors = multinomials(degree);
    this.termCount = factors.length;
    this.coefficients = Float64Array.from(coefficients, (c, k) => c * factors[k % factors.length]);
    this.powers = new Float64Array(degree + 1);

    // The weight of a corner is the height over the opposite side, as a share of the corner's own.
    this.weightNormals = new Float64Array(9 * triangles.count);
    const leastAltitudes = new Float64Array(triangles.count).fill(Infinity);
    firstDarts.forEach((dart, face) => {
      for (let corner = 0; corner < 3; corner++) {
        const opposite = triangles.normal(nextDart(dart));
        const altitude = lorentzProduct(opposite, imageOfVector(triangles.fromTail(dart), ORIGIN));
        this.weightNormals.set(opposite.map((entry) => entry / altitude), 9 * face + 3 * corner);
        leastAltitudes[face] = Math.min(leastAltitudes[face], altitude);
        dart = nextDart(dart);
      }
    });
    this.amplitude = this.largestValue(leastAltitudes);
  }

  /** About the greatest size of a value on the thick triangles. Deep in a collar it may be huge. */
  largestValue(leastAltitudes) {
    const thick = THICK_SHARE * leastAltitudes.reduce((most, altitude) => Math.max(most, altitude));
    const parts = 4;
    let largest = 0;
    leastAltitudes.forEach((altitude, face) => {
      if (altitude < thick) return;
      for (let i = 0; i <= parts; i++) {
        for (let j = 0; i + j <= parts; j++) {
          const value = this.valueOnFace(face, (parts - i - j) / parts, i / parts, j / parts);
          largest = Math.max(largest, Math.abs(value));
        }
      }
    });
    return largest;
  }

  /** The value at some barycentric coordinates, by Horner's rule in b2 and then in b1. */
  valueOnFace(face, b0, b1, b2) {
    const { degree, coefficients, powers } = this;
    powers[0] = 1;
    for (let k = 1; k <= degree; k++) powers[k] = b0 * powers[k - 1];
    let term = (face + 1) * this.termCount;
    let value = 0;
    for (let rest = 0; rest <= degree; rest++) {
      let inner = 0;
      for (let k = 0; k <= rest; k++) inner = inner * b2 + coefficients[--term] * powers[k];
      value = value * b1 + inner;
    }
    return value;
  }

  /** The value at the point of a walker among the triangles. */
  valueAt({ cell, t, x, y }) {
    const normals = this.weightNormals;
    const k = 9 * cell;
    // A weight is negative only by rounding, which a thin triangle enlarges.
    const w0 = Math.max(0, normals[k + 1] * x + normals[k + 2] * y - normals[k] * t);
    const w1 = Math.max(0, normals[k + 4] * x + normals[k + 5] * y - normals[k + 3] * t);
    const w2 = Math.max(0, normals[k + 7] * x + normals[k + 8] * y - normals[k + 6] * t);
    const factor = 1 / (w0 + w1 + w2);
    return this.valueOnFace(cell, w0 * factor, w1 * factor, w2 * factor);
  }
}
