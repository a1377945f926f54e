// Polls and shows this node's counts, mailboxes and restarts.

const MOST_SAMPLES = 600;
const MOST_TYPES = 100;
const COLOURS = ["series0", "series1", "series2", "series3", "series4", "series5"];

const samples = [];
const series = new Map();
let ownNode;
let answeredAt = new Date();
let hasSilentLoop = false;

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
    ["Mailbox backlog", number(counts.mailboxBacklog) + (hasSilentLoop ? "+" : "")],
    ["Mean detection delay", delay],
  ];
  setText(byId("node"), `node ${counts.node}`);
  update(byId("totals"),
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

function showTypes(byType) {
  const most = Math.max(1, ...byType.values());
  updateRows(byId("types"), [...new Set([...byType.keys(), ...series.keys()])], (type) => type,
    (type) => html("a", { title: type }, html("span", {}, ...breakable(type)), html("span", {}), html("i", {})),
    (row, type) => {
      const count = byType.get(type) ?? 0;
      row.className = series.get(type) ?? "other";
      setText(row.children[1], number(count));
      row.children[2].style.width = `${(100 * count) / most}%`;
    });
}

function showCounts(counts) {
  const byType = new Map(
    Object.entries(counts.liveByType).sort((a, b) => b[1] - a[1]).slice(0, MOST_TYPES));
  samples.push({ time: performance.now(), live: counts.live, byType });
  if (samples.length > MOST_SAMPLES) samples.shift();
  ownNode = counts.node;
  answeredAt = new Date();
  chooseSeries();
  showTotals(counts);
  showTypes(byType);
  drawChart(byId("chart"), samples, series);
  setText(byId("offline"), "");
  document.body.classList.remove("old");
}

function showOffline() {
  setText(byId("offline"),
    `The server does not answer: it is down, or its event loop is blocked. This page is from ${answeredAt.toLocaleTimeString()}.`);
  document.body.classList.add("old");
}

const actorRow = ({ address, type }, ...more) =>
  html("a", { title: `${type} at ${address}` },
    html("span", {}, ...breakable(type)), html("small", { class: "quiet" }, serialOf(address)), html("strong", {}), ...more);

function showLoops({ mailboxes, silent }) {
  hasSilentLoop = silent.length > 0;
  updateRows(byId("mailboxes"), mailboxes, ({ address }) => address, actorRow,
    (row, { waiting }) => setText(row.lastChild, number(waiting)));
  update(byId("silent"), ...silent.map(({ loop, millis, at }) =>
    html("p", { class: "problem" },
      `Event loop ${loop} has not answered for ${duration(millis)}, so more messages may wait than are shown.`,
      ...(at ? [" It is at ", html("code", {}, at.replace(/^[^(]*\//, ""))] : []))));
  setText(byId("blocked"), hasSilentLoop ? "An event loop does not answer." : "");
  setText(byId("no-backlog"), hasSilentLoop || mailboxes.length ? "" : "No message waits.");
}

const restartsOf = ({ restarts }) => `${number(restarts)} restart${restarts === 1 ? "" : "s"}`;

function showRestarts({ actors }) {
  byId("restarting").hidden = actors.length === 0;
  updateRows(byId("restarts"), actors, ({ address }) => address,
    (actor) => actorRow(actor, html("em", { class: "quiet" })),
    (row, actor) => {
      setText(row.children[2], restartsOf(actor) + (actor.stopped ? ", stopped" : ""));
      setText(row.lastChild, `${duration(actor.millisAgo)} ago: ${actor.lastFailure.split("\n")[0]}`);
    });
}

poll("counts", showCounts, showOffline);
poll("loops", showLoops, () => setText(byId("no-backlog"), "The mailboxes cannot be read now."));
poll("restarts", showRestarts, () => {}); // the counts' notice covers these too
