// The pointer, the keys, the buttons and the switches.

const KEY_STEP = 0.1; // An arrow key moves the picture by this share of the distance to its edge.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOM_STEP = 1.5;
const WHEEL_DOUBLING = 400; // in pixels of scrolling
const PIXELS_PER_LINE = 30;
const TIP_OFFSET = 14;

class Controls {
  constructor(display) {
    this.display = display;
    this.camera = display.camera;
    this.tip = document.getElementById("tip");
    this.grip = null; // the pointer that drags, and the point of the screen where it was last

    const disk = display.element;
    disk.addEventListener("pointerdown", (event) => this.press(event));
    disk.addEventListener("pointermove", (event) => this.move(event));
    disk.addEventListener("lostpointercapture", () => this.release());
    disk.addEventListener("pointerleave", (event) => {
      // A finger leaves as it is lifted, and what it touched stays lit.
      if (event.pointerType !== "touch") this.pointAtNothing();
    });
    disk.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
    disk.addEventListener("keydown", (event) => this.type(event));
    document.getElementById("larger").addEventListener("click", () => this.magnify(ZOOM_STEP));
    document.getElementById("smaller").addEventListener("click", () => this.magnify(1 / ZOOM_STEP));
    document.getElementById("home").addEventListener("click", () => this.goHome());
  }

  /** Tie a checkbox to its layer, or hide it if the scene has nothing for it. */
  addSwitch(name, isOn) {
    const { scene, shown } = this.display;
    const box = document.getElementById(name);
    box.parentElement.hidden = !scene.has(name);
    box.checked = shown[name] = isOn && scene.has(name);
    box.addEventListener("change", () => {
      shown[name] = box.checked;
      this.display.refresh();
    });
  }

  press(event) {
    if (event.button !== 0 || this.grip !== null) return;
    this.grip = { pointer: event.pointerId, point: this.display.pointOf(event) };
    this.display.element.setPointerCapture(event.pointerId);
    this.display.element.classList.add("held");
    this.pointAt(event);
  }

  move(event) {
    if (this.grip === null) {
      this.pointAt(event);
    } else if (event.pointerId === this.grip.pointer) {
      const point = this.display.pointOf(event);
      this.camera.drag(this.grip.point, point);
      this.grip.point = point;
      this.display.isHeld = true;
      this.changed();
    }
  }

  release() {
    this.grip = null;
    this.display.element.classList.remove("held");
    if (this.display.isHeld) {
      this.display.isHeld = false;
      this.display.refresh();
    }
  }

  /** Until the picture has been clicked, the wheel scrolls the notebook round it. */
  scroll(event) {
    const isOwnPage = window.parent === window;
    const wasClicked = document.hasFocus() && document.activeElement === this.display.element;
    if (!isOwnPage && !wasClicked && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE);
    this.magnify(2 ** (-pixels / WHEEL_DOUBLING));
  }

  type(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) {
      const ahead = ARROWS[event.key].map((part) => (part * KEY_STEP) / this.camera.zoom);
      this.camera.drag(ahead, [0, 0]);
      this.changed();
    } else if (event.key === "+" || event.key === "=") {
      this.magnify(ZOOM_STEP);
    } else if (event.key === "-") {
      this.magnify(1 / ZOOM_STEP);
    } else if (event.key === "Home") {
      this.goHome();
    } else {
      return;
    }
    event.preventDefault();
  }

  magnify(factor) {
    this.camera.magnify(factor);
    this.changed();
  }

  goHome() {
    this.camera.goHome();
    this.changed();
  }

  /** The camera has moved, so the pointer is no longer at what was named. */
  changed() {
    this.display.refresh();
    this.pointAtNothing();
  }

  pointAtNothing() {
    this.tip.hidden = true;
    this.display.light(null);
  }

  pointAt(event) {
    const { display, tip } = this;
    const { scene, camera, shown, radius } = display;
    const pointer = display.pointOf(event);
    const found = pointedAt(scene, camera, shown, pointer, radius);
    if (found === null) {
      this.pointAtNothing();
      return;
    }
    display.light(found.place);
    tip.textContent = found.lines.join("\n");
    tip.hidden = found.lines.length === 0;
    // The text lies above the point that it names, and inside the page.
    const x = event.clientX + radius * (found.point[0] - pointer[0]);
    const y = event.clientY - radius * (found.point[1] - pointer[1]);
    tip.style.left = `${clamp(x - tip.offsetWidth / 2, 0, innerWidth - tip.offsetWidth)}px`;
    tip.style.top = `${clamp(y - TIP_OFFSET - tip.offsetHeight, 0, innerHeight - tip.offsetHeight)}px`;
  }
}
