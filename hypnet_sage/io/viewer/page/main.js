// The start of the page. The scripts before this one are, from the geometry up:
//
// - motions.js: isometries of the disk
// - cells.js, walker.js: a surface cut into cells, and the cell of each pixel
// - curves.js, function.js, scene.js: what lies in the cells
// - camera.js: where the centre of the screen is
// - painting.js, overlay.js, display.js: the picture, and when it is drawn
// - pointing.js, controls.js: what the user does

const FIRST_DETAIL = 6; // A fine net is first enlarged until its edges are so many pixels long,
const USUAL_RADIUS = 320; // if the disk has this radius.

function firstZoom({ net }) {
  return net === null ? 1 : FIRST_DETAIL / ((net.triangles.spacing * USUAL_RADIUS) / 2);
}

function start() {
  const data = JSON.parse(document.getElementById("scene").textContent);
  document.title = document.getElementById("title").textContent = data.title;
  const scene = new Scene(data);
  const display = new Display(scene, new Camera(scene, data.zoom ?? firstZoom(scene)), {});
  const controls = new Controls(display);
  for (const [name, isOn] of Object.entries(data.switches)) controls.addSwitch(name, isOn);
  const onResize = ([{ contentRect }]) => display.resize(contentRect.width, contentRect.height);
  new ResizeObserver(onResize).observe(document.getElementById("stage"));
  return display;
}

const display = start();
