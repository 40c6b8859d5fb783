// The data that encoding.py wrote, made into cells, curves and a function.
//
// A *place* is a cell, and a motion that takes 0 to a point in the frame of that cell.

const MARGIN = 0.1; // A cell knows the curves that come within this share of the scene's grain.
const CROWDED = 3; // Geodesics are drawn thinner if more of their length lies in a square of that size.

function decoded(text, ArrayType) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = characters.charCodeAt(k);
  return new ArrayType(bytes.buffer);
}

function readDiagram({ tails, twins, steps }) {
  return new Diagram(decoded(tails, Int32Array), decoded(twins, Int32Array), decoded(steps, Float64Array));
}

function readPlaces({ sites, motions }) {
  const entries = decoded(motions, Float64Array);
  return Array.from(decoded(sites, Int32Array), (cell, k) => ({ cell, motion: motionAt(entries, k) }));
}

/** Another mesh of the surface than the coarse one. It has an anchor for each coarse cell. */
class Mesh {
  constructor({ diagram, anchors }) {
    this.diagram = readDiagram(diagram);
    this.anchors = readPlaces(anchors);
    this.triangles = new Triangles(this.diagram);
  }

  /** A walker among some cells of this mesh, for the same screen as one among the coarse cells. */
  walker(cells, coarseWalker) {
    const anchor = this.anchors[coarseWalker.cell];
    const entry = cells.entry(anchor.cell);
    const toSite = product(anchor.motion, coarseWalker.motion);
    return new Walker(cells, entry.cell, product(entry.motion, toSite));
  }
}

class Scene {
  constructor(data) {
    this.cells = new VoronoiCells(readDiagram(data.coarse));
    const settledPlaces = (places) => readPlaces(places).map((place) => settled(this.cells, place));
    const withPlaces = (thing) => ({ ...thing, places: settledPlaces(thing.places) });
    const withPlace = (thing) => ({ ...thing, ...settledPlaces(thing.places)[0] });

    this.isSurface = data.isSurface;
    // The size of what can be told apart in the tiling.
    this.grain = Math.min(1, Math.sqrt(data.area));
    [this.start] = settledPlaces(data.start);
    this.sides = new Curves(this.cells, data.sides.map(withPlaces), MARGIN * this.grain);
    this.geodesics = new Curves(this.cells, data.geodesics.map(withPlaces), MARGIN * this.grain);
    const length = this.geodesics.curves.reduce((sum, curve) => sum + curve.length, 0);
    this.crowding = (length * this.grain) / (CROWDED * data.area);
    this.marks = data.marks.map(withPlace);

    this.net = data.net && new Mesh(data.net);
    this.netCells = data.net && new VoronoiCells(this.net.diagram);
    this.netIsNumbered = data.netIsNumbered;
    this.netLabels = data.netLabels;
    this.namedPoints = data.namedPoints.map(withPlace);

    this.functionMesh = data.function && new Mesh(data.function.mesh);
    this.function = data.function && new PiecewisePolynomial(
      this.functionMesh.triangles,
      decoded(data.function.firstDarts, Int32Array),
      data.function.degree,
      decoded(data.function.coefficients, Float32Array),
    );
  }

  /** Whether there is anything for a switch to show. */
  has(name) {
    switch (name) {
      case "net":
      case "edges":
      case "cells":
        return this.net !== null;
      case "function":
        return this.function !== null;
      case "geodesics":
        return this.geodesics.curves.length > 0;
      case "marks":
        return this.marks.length > 0;
      default:
        return true;
    }
  }
}
