// Draws the graph around one actor in columns: its owners to the left, what it refers to to the right.
// Where those do not fit, it draws one column, with the owners above.

const BOX_WIDTH = { least: 124, most: 220 };
const GAP = { least: 36, most: 60, y: 16 };
const LINE = { name: 16, notes: 14 };
const INSET = 6;
const PADDING = 24;

/** The room on each side of a single column, for its references. */
const GUTTER = 60;

/** The drawing shrinks no further, so that it stays readable. */
const LEAST_SCALE = 0.92;

const MOST_ROWS = 8;
const FARTHEST_COLUMN = 2;

const clamp = (value, { least, most }) => Math.max(least, Math.min(most, Math.floor(value)));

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

/** Gives the columns from left to right, and the widths at which they fit the room. */
function fit(byNumber, widestLabel, room) {
  const columns = [...byNumber].sort(([a], [b]) => a - b).map(([, addresses]) => addresses);
  const wanted = Math.ceil(widestLabel) + 2 * INSET;
  const count = columns.length;
  const inner = room - 2 * PADDING;
  const boxWidth = clamp(Math.min(wanted, (inner - (count - 1) * GAP.least) / count), BOX_WIDTH);
  const gap = clamp((inner - count * boxWidth) / Math.max(1, count - 1), GAP);
  const width = count * boxWidth + (count - 1) * gap + 2 * PADDING;
  if (width * LEAST_SCALE <= room) return { columns, boxWidth, gap, width, margin: PADDING };
  const single = clamp(Math.min(wanted, room - 2 * GUTTER), BOX_WIDTH);
  return { columns: [columns.flat()], boxWidth: single, gap, width: single + 2 * GUTTER, margin: GUTTER };
}

function curve(from, to, { boxWidth, boxHeight, gap, margin, height }) {
  const half = boxWidth / 2;
  if (from.x === to.x) {
    // Down on the right and up on the left, and the farther the wider.
    const side = from.y < to.y ? 1 : -1;
    const rows = Math.abs(to.y - from.y) / (boxHeight + GAP.y);
    const reach = Math.min(20 + 10 * rows, margin === GUTTER ? GUTTER * 1.25 : PADDING * 1.25);
    const [edge, bulge] = [from.x + side * half, from.x + side * (half + reach)];
    const [y1, y2] = [from.y + side * 7, to.y - side * 7];
    return `M${edge},${y1} C${bulge},${y1} ${bulge},${y2} ${edge},${y2}`;
  }
  // References to the right run above those to the left, so that a pair shows as two.
  const way = Math.sign(to.x - from.x);
  const [x1, y1, x2, y2] = [from.x + way * half, from.y - way * 7, to.x - way * half, to.y - way * 7];
  const pull = way * gap * 0.6;
  if (Math.abs(to.x - from.x) === boxWidth + gap) {
    return `M${x1},${y1} C${x1 + pull},${y1} ${x2 - pull},${y2} ${x2},${y2}`;
  }
  // Past other columns it takes a lane above or below them, where no box can seem to be its end.
  const lane = way > 0 ? PADDING / 3 : height - PADDING / 3;
  const step = way * gap;
  return `M${x1},${y1} C${x1 + pull},${y1} ${x1 + step - pull},${lane} ${x1 + step},${lane}` +
    ` H${x2 - step} C${x2 - step + pull},${lane} ${x2 - pull},${y2} ${x2},${y2}`;
}

const heightOf = ({ name, notes }) => name.length * LINE.name + notes.length * LINE.notes;

function box(actor, at, lines, chosen, { boxWidth, boxHeight }) {
  let y = -heightOf(lines) / 2 - 3;
  const spans = (part) => lines[part].map((line) => svg("tspan", { x: 0, y: (y += LINE[part]) }, line));
  return svg(
    "a",
    {
      href: linkTo(actor.address),
      class: actor.address === chosen ? "chosen" : actor.keeper ? "kept" : "",
      transform: `translate(${at.x} ${at.y})`,
    },
    svg("title", {}, `${actor.type}\n${actor.address} on ${actor.node}\n${actor.detail ?? "Idle."}`),
    svg("rect", { x: -boxWidth / 2, y: -boxHeight / 2, width: boxWidth, height: boxHeight, rx: 7 }),
    svg("text", {}, ...spans("name")),
    svg("text", { class: "small" }, ...spans("notes")),
  );
}

const arrowhead = (id) =>
  svg(
    "marker",
    { id, refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse", orient: "auto" },
    svg("path", { d: "M0,0 L8,4 L0,8 z" }),
  );

/** Draws what fits of the graph, marks the path that keeps the actor, and gives the graph that it drew. */
function drawGraph(canvas, graph, why, room) {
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

  const arranged = arrange(chosen, [...keeping, ...others], path);
  const showNode = [...actors.values()].some((actor) => actor.node !== ownNode);
  const labels = new Map(
    [...arranged.values()].flat().map((address) => [address, labelOf(actors.get(address), showNode)]));
  const layout = fit(arranged, Math.max(...[...labels.values()].map(labelWidth)), room);
  const lines = new Map([...labels].map(([address, label]) => [address, linesOf(label, layout.boxWidth - 2 * INSET)]));
  layout.boxHeight = Math.max(...[...lines.values()].map(heightOf)) + 10;
  const rowHeight = layout.boxHeight + GAP.y;
  layout.height = Math.max(...layout.columns.map((column) => column.length)) * rowHeight + PADDING;
  const places = new Map(layout.columns.flatMap((addresses, column) =>
    addresses.map((address, row) => [address, {
      x: layout.margin + layout.boxWidth / 2 + column * (layout.boxWidth + layout.gap),
      y: layout.height / 2 + (row - (addresses.length - 1) / 2) * rowHeight,
    }])));

  const links = [...others, ...keeping].filter(({ from, to }) => places.has(from) && places.has(to));
  fill(canvas, { viewBox: `0 0 ${layout.width} ${layout.height}`, width: layout.width, height: layout.height }, []);
  update(
    canvas,
    svg("defs", {}, arrowhead("arrow"), arrowhead("keeps")),
    svg("g", {}, ...links.map(({ from, to, keeps }) =>
      svg("path", { class: keeps ? "link keeps" : "link", d: curve(places.get(from), places.get(to), layout) }))),
    ...[...places].map(([address, at]) => box(actors.get(address), at, lines.get(address), chosen, layout)),
  );
  return {
    actors: [...labels.keys()].map((address) => actors.get(address)),
    references: links.map(({ from, to }) => ({ from, to })),
    complete: graph.complete && places.size === actors.size,
  };
}
