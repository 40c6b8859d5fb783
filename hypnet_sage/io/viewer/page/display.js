// The two canvases, and when they are drawn.
//
// While the picture moves, it is painted with one pixel for each of the page's, or with fewer if that
// takes too long. At rest it is painted once more, with at least four.

const RIM_MARGIN = 2;
const SLOW_FRAME = 33; // in milliseconds
const QUICK_FRAME = 18;
const LEAST_DENSITY = 0.5;
const DENSITY_STEP = 0.1;
const REST_DELAY = 120; // in milliseconds
const MOST_PIXELS = 2000; // across the picture at rest

class Display {
  constructor(scene, camera, shown) {
    this.scene = scene;
    this.camera = camera;
    this.shown = shown;
    this.element = document.getElementById("disk");
    this.paintingCanvas = document.getElementById("painting");
    this.overlayCanvas = document.getElementById("overlay");
    this.size = 0; // of the square, in the page's pixels
    this.movingDensity = 1;
    this.frameTime = QUICK_FRAME; // a running mean
    this.image = null;
    this.lit = null;
    this.isHeld = false;
    this.request = 0;
    this.restTimer = 0;
  }

  /** The radius of the disk, in the page's pixels. */
  get radius() {
    return (this.size / 2 - RIM_MARGIN) * this.camera.zoom;
  }

  /** The point of the screen at which a pointer's event happened. */
  pointOf({ clientX, clientY }) {
    const box = this.element.getBoundingClientRect();
    const middle = this.size / 2;
    return [(clientX - box.left - middle) / this.radius, (box.top + middle - clientY) / this.radius];
  }

  /** Fill the largest square in a rectangle. */
  resize(width, height) {
    this.size = 2 * Math.floor(Math.min(width, height) / 2);
    this.element.style.width = this.element.style.height = `${this.size}px`;
    this.refresh();
  }

  /** Draw in the next frame, and again when the picture has come to rest. */
  refresh() {
    this.element.ariaBusy = "true";
    clearTimeout(this.restTimer);
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      const start = performance.now();
      this.draw(this.movingDensity);
      this.adapt(performance.now() - start);
      if (!this.isHeld) this.restTimer = setTimeout(() => this.drawAtRest(), REST_DELAY);
    });
  }

  drawAtRest() {
    this.draw(Math.min(Math.max(2, devicePixelRatio), MOST_PIXELS / this.size));
    this.element.ariaBusy = "false";
  }

  adapt(milliseconds) {
    // One frame may be slow by chance, or because its code was not compiled yet.
    this.frameTime += (Math.min(milliseconds, 2 * SLOW_FRAME) - this.frameTime) / 8;
    if (this.frameTime >= QUICK_FRAME && this.frameTime <= SLOW_FRAME) return;
    const change = this.frameTime > SLOW_FRAME ? -DENSITY_STEP : DENSITY_STEP;
    this.movingDensity = clamp(this.movingDensity + change, LEAST_DENSITY, 1);
    this.frameTime = (QUICK_FRAME + SLOW_FRAME) / 2;
  }

  draw(density) {
    if (this.radius <= 0) return; // The page is hidden.
    const pixels = 2 * Math.round((density * this.size) / 2);
    if (this.image?.width !== pixels) {
      this.image = new ImageData(pixels, pixels);
      this.paintingCanvas.width = this.paintingCanvas.height = pixels;
    }
    const painting = new Painting(this.image, (this.radius * pixels) / this.size, pixels / this.size);
    painting.paint(this.scene, this.camera, this.shown);
    this.paintingCanvas.getContext("2d").putImageData(this.image, 0, 0);
    this.drawOverlay();
  }

  drawOverlay() {
    const canvas = this.overlayCanvas;
    canvas.width = canvas.height = Math.round(this.size * devicePixelRatio); // This clears it too.
    const context = canvas.getContext("2d");
    context.scale(canvas.width / this.size, canvas.width / this.size);
    new Overlay(context, this.size, this.radius).draw(this.scene, this.camera, this.shown, this.lit);
  }

  /** Light the lifts of a place, or none. */
  light(place) {
    if (place === this.lit) return;
    this.lit = place;
    if (!this.request) this.drawOverlay();
  }
}
