// What is under the pointer: a marked point, a point of the net, a curve, or just a point.

const REACH = 7; // in the page's pixels; a dot or a curve that is so near is pointed at

/** The point of the screen at which the lift of a place lies that is in a walker's cell. */
function onScreen(walker, motion) {
  return imageOfOrigin(product(inverse(walker.motion), motion));
}

function distanceOnScreen([x, y], [u, v]) {
  return Math.hypot(x - u, y - v);
}

/** The nearest marked point within some distance on the screen, as a name and a point. */
function markNear(scene, camera, point, reach) {
  let nearest = null;
  // The mark may lie in another cell than the pointer does.
  for (const [dx, dy] of [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]]) {
    const probe = [point[0] + dx * reach, point[1] + dy * reach];
    if (Math.hypot(...probe) >= 1) continue;
    const walker = camera.walker().walkTo(...probe);
    for (const { name, cell, motion } of scene.marks) {
      if (cell !== walker.cell) continue;
      const lift = onScreen(walker, motion);
      const distance = distanceOnScreen(lift, point);
      if (distance < (nearest?.distance ?? reach)) nearest = { name, point: lift, distance };
    }
  }
  return nearest;
}

/** The nearest point of the net, as a name and a point. */
function nearestSite({ net, netCells, netLabels }, coarseWalker, point) {
  const walker = net.walker(netCells, coarseWalker).walkTo(...point);
  const label = netLabels[walker.cell];
  const name = label === undefined ? `point ${walker.cell}` : `point ${walker.cell}: ${label}`;
  return { name, point: onScreen(walker, IDENTITY) };
}

/** What is pointed at, as a name or null, and the point of the screen whose lifts are to be lit. */
function target(scene, camera, shown, point, radius) {
  const reach = REACH / radius;
  const mark = shown.marks ? markNear(scene, camera, point, reach) : null;
  if (mark !== null) return mark;

  const walker = camera.walker().walkTo(...point);
  const site = shown.net || shown.edges || shown.cells ? nearestSite(scene, walker, point) : null;
  // In a fine net every pixel is near a point, so a curve comes first unless a dot is hit.
  if (site !== null && distanceOnScreen(site.point, point) * radius < DOTS.radius) return site;
  const height = reach / (1 - point[0] ** 2 - point[1] ** 2); // This is half of the reach.
  const geodesic = shown.geodesics ? scene.geodesics.curveNear(walker, height) : null;
  const curve = geodesic ?? (shown.tiling ? scene.sides.curveNear(walker, height) : null);
  if (curve !== null) return { name: curve.name, point };
  return site ?? { name: null, point };
}

/**
 * The lines of text for a point of a screen whose radius is so many pixels, and what they name:
 * as a point of the screen, and as a place. It is null outside the disk.
 */
function pointedAt(scene, camera, shown, pointer, radius) {
  if (Math.hypot(...pointer) > 1 - 1 / radius) return null;
  const { name, point } = target(scene, camera, shown, pointer, radius);
  const lines = name === null ? [] : [name];
  const walker = camera.walker().walkTo(...point);
  if (shown.function) {
    const mesh = scene.functionMesh;
    const value = scene.function.valueAt(mesh.walker(mesh.triangles, walker).walkTo(...point));
    lines.push(`f = ${value.toPrecision(4)}`);
  }
  const place = { cell: walker.cell, motion: product(walker.motion, translationTo(point)) };
  return { lines, point, place };
}
