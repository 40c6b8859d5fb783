// Where on the surface the centre of the screen is.
//
// That is a coarse cell and a short motion, and after each move the centre is brought back into a
// cell. All that is drawn is found from these two alone. So no number grows, and no two things drift
// apart, however far the picture is dragged.

const MOST_ZOOM = 200;
const FARTHEST_GRIP = 0.97; // Nearer to the rim, a pixel would be a long way.

function gripped([x, y]) {
  const factor = Math.min(1, FARTHEST_GRIP / Math.hypot(x, y));
  return [factor * x, factor * y];
}

class Camera {
  constructor(scene, firstZoom) {
    this.scene = scene;
    this.firstZoom = clamp(firstZoom, 1, MOST_ZOOM);
    this.goHome();
  }

  goHome() {
    this.place = this.scene.start;
    this.zoom = this.firstZoom;
  }

  /** Translate the picture, so that what is at one point of the screen comes to another. */
  drag(from, to) {
    const { cell, motion } = this.place;
    const back = translationBetween(gripped(to), gripped(from));
    this.place = settled(this.scene.cells, { cell, motion: product(motion, back) });
  }

  magnify(factor) {
    this.zoom = clamp(this.zoom * factor, 1, MOST_ZOOM);
  }

  /** A walker among the coarse cells. */
  walker() {
    return new Walker(this.scene.cells, this.place.cell, this.place.motion);
  }

  /** A walker among some cells of another mesh, at the centre of the screen. */
  walkerIn(mesh, cells) {
    return mesh.walker(cells, this.walker()).walkTo(0, 0);
  }
}
