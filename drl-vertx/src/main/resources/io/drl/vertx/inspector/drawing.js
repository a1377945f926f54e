// Draws the graph around one actor in columns: its owners to the left, what it refers to to the right.

const BOX = { width: 124, height: 40 };
const STEP = { x: 184, y: 56 };
const PADDING = 24;
const MOST_ROWS = 8;
const FARTHEST_COLUMN = 2;

/** Maps each column to the addresses in it, nearest first. The keeping path gets its places first. */
function arrange(chosen, references, path) {
  const columns = new Map();
  const columnOf = new Map();
  const place = (address, column) => {
    const rows = columns.get(column) ?? [];
    if (!columnOf.has(address) && Math.abs(column) <= FARTHEST_COLUMN && rows.length < MOST_ROWS) {
      columns.set(column, [...rows, address]);
      columnOf.set(address, column);
    }
  };
  place(chosen, 0);
  path.forEach((address, i) => place(address, i + 1 - path.length));
  // A map's iterator also visits what is added meanwhile, which makes this breadth first.
  for (const [address, column] of columnOf) {
    const owners = references.filter(({ to }) => to === address).map(({ from }) => from);
    const targets = references.filter(({ from }) => from === address).map(({ to }) => to);
    // An owner that nothing else refers to hangs on this actor, so it belongs among the targets.
    const hangs = (owner) =>
      targets.includes(owner) && references.every(({ from, to }) => to !== owner || from === address);
    if (column <= 0) owners.filter((owner) => !hangs(owner)).forEach((owner) => place(owner, column - 1));
    if (column >= 0) targets.forEach((target) => place(target, column + 1));
  }
  return columns;
}

function curve(from, to, height) {
  const half = BOX.width / 2;
  if (from.x === to.x) {
    const side = from.y < to.y ? 1 : -1;
    const [edge, bulge] = [from.x + side * half, from.x + side * (half + 24)];
    return `M${edge},${from.y} C${bulge},${from.y} ${bulge},${to.y} ${edge},${to.y}`;
  }
  // References to the right run above those to the left, so that a pair shows as two.
  const way = Math.sign(to.x - from.x);
  const [x1, y1, x2, y2] = [from.x + way * half, from.y - way * 7, to.x - way * half, to.y - way * 7];
  const pull = way * (STEP.x - BOX.width) * 0.6;
  if (Math.abs(to.x - from.x) === STEP.x) {
    return `M${x1},${y1} C${x1 + pull},${y1} ${x2 - pull},${y2} ${x2},${y2}`;
  }
  // Past other columns it takes a lane above or below them, where no box can seem to be its end.
  const lane = way > 0 ? PADDING / 3 : height - PADDING / 3;
  const gap = way * (STEP.x - BOX.width);
  return `M${x1},${y1} C${x1 + pull},${y1} ${x1 + gap - pull},${lane} ${x1 + gap},${lane}` +
    ` H${x2 - gap} C${x2 - gap + pull},${lane} ${x2 - pull},${y2} ${x2},${y2}`;
}

const shorten = (text, most) => (text.length > most ? text.slice(0, most - 1) + "…" : text);

function box(actor, at, chosen, showNode) {
  const notes = [serialOf(actor.address), showNode && actor.node, actor.keeper && words(actor.keeper)];
  const isActor = actor.keeper !== "OUTSIDE_REFERENCE" && actor.keeper !== "NAME";
  return svg(
    "a",
    {
      href: linkTo(actor.address),
      class: actor.address === chosen ? "chosen" : actor.keeper ? "kept" : "",
      transform: `translate(${at.x} ${at.y})`,
    },
    svg("title", {}, `${actor.type}\n${actor.address} on ${actor.node}\n${actor.detail ?? "Idle."}`),
    svg("rect", { x: -BOX.width / 2, y: -BOX.height / 2, ...BOX, rx: 7 }),
    svg("text", { y: -2 }, shorten(simpleName(actor.type), 14)),
    svg("text", { y: 13, class: "small" },
      shorten(notes.slice(0, isActor ? 3 : 2).filter(Boolean).join(" · "), 19)),
  );
}

const arrowhead = (id) =>
  svg(
    "marker",
    { id, refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse", orient: "auto" },
    svg("path", { d: "M0,0 L8,4 L0,8 z" }),
  );

/** Draws what fits of the graph, marks the path that keeps the actor, and says how many fitted. */
function drawGraph(canvas, graph, why) {
  // A limit may have left the path out of the graph.
  const steps = why.path.slice(-1 - FARTHEST_COLUMN);
  const actors = new Map([...steps, ...graph.actors].map((actor) => [actor.address, actor]));
  const path = steps.map((step) => step.address);
  const chosen = path.at(-1);
  const holder = graph.references.find(({ from, to }) =>
    to === why.path[0].address && actors.get(from).keeper === why.keeper);
  if (holder && holder.to === path[0] && ["OUTSIDE_REFERENCE", "NAME"].includes(why.keeper)) {
    path.unshift(holder.from);
  }
  const keeping = path.slice(1).map((to, i) => ({ from: path[i], to, keeps: true }));
  const others = graph.references.filter(({ from, to }) =>
    !keeping.some((link) => link.from === from && link.to === to));

  const columns = arrange(chosen, [...keeping, ...others], path);
  const first = Math.min(...columns.keys());
  const rows = Math.max(...[...columns.values()].map((column) => column.length));
  const width = (columns.size - 1) * STEP.x + BOX.width + 2 * PADDING;
  const height = rows * STEP.y + PADDING;
  const places = new Map();
  for (const [column, addresses] of columns) {
    addresses.forEach((address, row) =>
      places.set(address, {
        x: PADDING + BOX.width / 2 + (column - first) * STEP.x,
        y: height / 2 + (row - (addresses.length - 1) / 2) * STEP.y,
      }));
  }

  const showNode = new Set([...actors.values()].map((actor) => actor.node)).size > 1;
  const links = [...others, ...keeping]
    .filter(({ from, to }) => places.has(from) && places.has(to))
    .map(({ from, to, keeps }) =>
      svg("path", { class: keeps ? "link keeps" : "link", d: curve(places.get(from), places.get(to), height) }));
  canvas.setAttribute("viewBox", `0 0 ${width} ${height}`);
  canvas.setAttribute("width", width);
  canvas.setAttribute("height", height);
  canvas.replaceChildren(
    svg("defs", {}, arrowhead("arrow"), arrowhead("keeps")),
    ...links,
    ...[...places].map(([address, at]) => box(actors.get(address), at, chosen, showNode)),
  );
  return { drawn: places.size, whole: graph.complete && places.size === actors.size };
}
