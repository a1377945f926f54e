// Polls the counts and the mailboxes, and shows the actor that the URL's fragment names.

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 300;
const MOST_SAMPLES = 600;
const MOST_TYPES = 100;
const COLOURS = ["series0", "series1", "series2", "series3", "series4", "series5"];

const byId = (id) => document.getElementById(id);
const urlOf = (view, of) => "?" + new URLSearchParams(of ? { view, of } : { view });
const samples = [];
const series = new Map();
let latestLook = 0;

async function load(view, of) {
  const response = await fetch(urlOf(view, of));
  if (!response.ok) throw new Error((await response.text()) || `HTTP ${response.status}`);
  return response.json();
}

function showTotals(counts) {
  const delay = counts.verdicts ? `${number(Math.round(counts.detectionDelayTotal / counts.verdicts))} ms` : "–";
  const totals = [
    ["Live", number(counts.live)],
    ["Spawned", number(counts.spawned)],
    ["Collected", number(counts.stops.COLLECTED)],
    ["Restarts", number(counts.restarts)],
    ["Keys", number(counts.keys)],
    ["Shards", number(counts.shards)],
    ["Shards moved", number(counts.shardMoves)],
    ["Waiting for a key", number(counts.keyBacklog)],
    ["Dead letters", number(counts.deadLetters)],
    ["Mailbox backlog", number(counts.mailboxBacklog)],
    ["Mean detection delay", delay],
  ];
  byId("node").textContent = `node ${counts.node}`;
  byId("totals").replaceChildren(
    ...totals.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))));
}

/** Gives the colours to the types with the highest peaks. A type keeps its colour while it leads. */
function chooseSeries() {
  const peaks = new Map();
  for (const { byType } of samples) {
    byType.forEach((count, type) => peaks.set(type, Math.max(count, peaks.get(type) ?? 0)));
  }
  const leaders = [...peaks.keys()].sort((a, b) => peaks.get(b) - peaks.get(a)).slice(0, COLOURS.length);
  [...series.keys()].filter((type) => !leaders.includes(type)).forEach((type) => series.delete(type));
  const free = COLOURS.filter((colour) => ![...series.values()].includes(colour));
  leaders.filter((type) => !series.has(type)).forEach((type) => series.set(type, free.shift()));
}

/** Updates rows in place, so that a poll takes away neither the focus nor a click in progress. */
function showTypes(byType) {
  const list = byId("types");
  const types = [...new Set([...byType.keys(), ...series.keys()])];
  const rows = new Map([...list.children].map((row) => [row.title, row]));
  const most = Math.max(1, ...byType.values());
  types.forEach((type, i) => {
    const count = byType.get(type) ?? 0;
    const row = rows.get(type) ??
      html("a", { href: linkTo(type), title: type }, html("span", {}, simpleName(type)), html("span", {}), html("i", {}));
    row.className = series.get(type) ?? "other";
    row.children[1].textContent = number(count);
    row.children[2].style.width = `${(100 * count) / most}%`;
    if (list.children[i] !== row) list.insertBefore(row, list.children[i] ?? null);
  });
  while (list.children.length > types.length) list.lastChild.remove();
}

async function poll() {
  try {
    const counts = await load("counts");
    const byType = new Map(
      Object.entries(counts.liveByType).sort((a, b) => b[1] - a[1]).slice(0, MOST_TYPES));
    samples.push({ time: performance.now(), live: counts.live, byType });
    if (samples.length > MOST_SAMPLES) samples.shift();
    chooseSeries();
    showTotals(counts);
    showTypes(byType);
    drawChart(byId("chart"), samples, series);
    byId("offline").textContent = "";
  } catch {
    byId("offline").textContent = "The server does not answer. These numbers are old.";
  }
  setTimeout(poll, POLL_MILLIS);
}

/** Updates rows in place, like showTypes. */
function showMailboxes(mailboxes) {
  const list = byId("mailboxes");
  const rows = new Map([...list.children].map((row) => [row.dataset.address, row]));
  mailboxes.forEach(({ address, type, waiting }, i) => {
    const row = rows.get(address) ??
      html("a", { href: linkTo(address), title: `${type} at ${address}`, "data-address": address },
        html("span", {}, simpleName(type)), html("small", { class: "quiet" }, serialOf(address)), html("strong", {}));
    row.lastChild.textContent = number(waiting);
    if (list.children[i] !== row) list.insertBefore(row, list.children[i] ?? null);
  });
  while (list.children.length > mailboxes.length) list.lastChild.remove();
}

/** Apart from the counts, which must not wait for a blocked event loop. */
async function pollMailboxes() {
  try {
    showMailboxes((await load("mailboxes")).mailboxes);
  } catch {
    // The last list stays, and poll() says that the server does not answer.
  }
  setTimeout(pollMailboxes, POLL_MILLIS);
}

/** Stack frames without their modules, packages and classes, which the file names repeat. */
const brief = (frames) => frames.replace(/^[^(\n]*\./gm, "");

function explain(why) {
  const crossesNodes = new Set(why.path.map((step) => step.node)).size > 1;
  const steps = why.path.map((step) =>
    html("li", {},
      html("a", { href: linkTo(step.address), title: step.type }, simpleName(step.type)),
      html("small", {}, step.address + (crossesNodes ? ` on ${step.node}` : ""))));
  if (why.omitted) {
    steps.splice(steps.length / 2, 0, html("li", { class: "quiet" }, `${number(why.omitted)} more`));
  }
  return [
    html("span", { id: "keeper" }, words(why.keeper)),
    html("p", { id: "detail" }, (steps.length > 1 ? `${simpleName(why.path[0].type)}: ` : "") + why.detail),
    html("ol", { id: "path" }, ...steps),
    ...(why.origin ? [html("h3", {}, "Made at"), html("pre", { title: why.origin }, brief(why.origin))] : []),
  ];
}

function clearActor(...message) {
  byId("why").replaceChildren(...message);
  ["graph", "extent", "peers"].forEach((id) => byId(id).replaceChildren());
  byId("exports").hidden = true;
}

function showGraph(graph, why) {
  const { drawn, whole } = drawGraph(byId("graph"), graph, why);
  byId("extent").textContent = `${whole ? "" : `The nearest ${drawn}. `}Click an actor to move there.`;
  byId("json").href = urlOf("json", graph.actors[0].address);
  byId("dot").href = urlOf("dot", graph.actors[0].address);
  byId("exports").hidden = false;
}

function showPeers(type, addresses) {
  if (addresses.length > 1) {
    byId("peers").append(
      html("h3", {}, `Some old actors of type ${simpleName(type)}`),
      ...addresses.map((peer) => html("a", { href: linkTo(peer), title: peer }, serialOf(peer))));
  }
}

async function showActor() {
  const look = ++latestLook;
  const isOutdated = () => look !== latestLook;
  const subject = new URLSearchParams(location.hash.slice(1)).get("of");
  document.body.classList.toggle("loading", Boolean(subject));
  if (!subject) {
    clearActor(html("p", { class: "quiet" }, "Choose a type, or enter an address."));
    return;
  }
  try {
    const graph = await load("graph", subject);
    const actor = graph.actors[0];
    const explained = load("why", actor?.address ?? subject);
    // A very long path takes seconds, and the drawing need not wait for it.
    const early = await Promise.race([explained, new Promise((go) => setTimeout(go, PATIENCE_MILLIS))]);
    if (isOutdated()) return;
    document.body.classList.remove("loading");
    clearActor(html("p", { class: "quiet" }, "Following its owners…"));
    if (actor) {
      // From here on the URL names this actor, not whichever is the oldest of its class.
      history.replaceState(null, "", linkTo(actor.address));
      if (!early) showGraph(graph, { path: [actor] });
    }
    const why = await explained;
    if (isOutdated()) return;
    byId("why").replaceChildren(...explain(why));
    if (!actor) return;
    showGraph(graph, why);
    const peers = await load("actors", actor.type);
    if (!isOutdated()) showPeers(actor.type, peers.addresses);
  } catch (failure) {
    if (isOutdated()) return;
    document.body.classList.remove("loading");
    clearActor(html("p", { class: "problem" }, failure.message));
  }
}

byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  const link = linkTo(byId("subject").value.trim());
  if (location.hash === link) showActor();
  else location.hash = link;
});
byId("refresh").addEventListener("click", showActor);
addEventListener("hashchange", showActor);
poll();
pollMailboxes();
showActor();
