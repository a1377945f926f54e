// Shows the actor that the URL's fragment names, and follows it until it stops.

const PATIENCE_MILLIS = 300;
const FOLLOW_MILLIS = 2000;

/** A look that took long is repeated less often, so that an open page costs little. */
const REST_PER_LOOK = 5;

let latestLook = 0;
let nextLook;

/** The graph and the answer that are drawn, if any. */
let shown = null;

const quiet = (text) => html("p", { class: "quiet" }, text);
const problem = (text) => html("p", { class: "problem" }, text);
const pause = (millis) => new Promise((go) => setTimeout(go, millis));

/** Stack frames without their modules, packages and classes, which the file names repeat. */
const brief = (frames) => frames.replace(/^[^(\n]*\./gm, "");

function explain(why) {
  const showNode = why.path.some((step) => step.node !== ownNode);
  const steps = why.path.map((step) =>
    html("li", {},
      html("a", { href: linkTo(step.address), title: step.type }, ...breakable(step.type)),
      html("small", {}, step.address + (showNode ? ` on ${step.node}` : ""))));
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

function clearDrawing() {
  shown = null;
  update(byId("graph"));
  byId("graph").setAttribute("height", 0);
  byId("extent").textContent = "";
  byId("exports").hidden = true;
}

function showOnly(message) {
  clearDrawing();
  update(byId("why"), message);
  ["failures", "matches", "peers"].forEach((id) => update(byId(id)));
}

function showGraph(graph, why) {
  shown = { graph, why };
  const drawn = drawGraph(byId("graph"), graph, why, byId("canvas").clientWidth);
  const extent = drawn.complete ? "" : `The nearest ${drawn.actors.length}. `;
  setText(byId("extent"), `${extent}Click an actor to move there.`);
  offerExports(drawn, graph.actors[0].address);
}

function showGone(address, type) {
  clearDrawing();
  update(byId("why"), ...(type
    ? [html("span", { id: "keeper" }, "stopped"),
      html("p", { id: "detail" }, `${simpleName(type)} ${serialOf(address)} has stopped.`)]
    : [problem(`No live actor has the address ${address}. It has stopped, or never existed.`)]));
}

function showFailures(failures) {
  update(byId("failures"), ...(failures
    ? [html("h3", {}, `${restartsOf(failures)}. Last failure ${duration(failures.millisAgo)} ago`),
      html("pre", {}, failures.lastFailure)]
    : []));
}

function showLinks(id, heading, links) {
  update(byId(id), ...(links.length ? [html("h3", {}, heading), ...links] : []));
}

function showPeers(type, addresses, chosen) {
  const links = addresses.map((peer) => html("a", { href: linkTo(peer), title: peer }, serialOf(peer)));
  const hasOthers = addresses.some((peer) => peer !== chosen);
  showLinks("peers", `Some old actors of type ${simpleName(type)}`, hasOthers ? links : []);
}

/** Brings the answer into view, or the chosen actor for somebody who is moving through the drawing. */
function reveal() {
  const chosen = byId("graph").querySelector(".chosen");
  const top = byId("answer").getBoundingClientRect().top;
  const covered = document.querySelector("header").offsetHeight;
  document.documentElement.style.scrollPaddingTop = `${covered + 8}px`;
  if (chosen && byId("graph").contains(document.activeElement)) chosen.scrollIntoView({ block: "nearest" });
  else if (top < covered || top > innerHeight - 360) byId("answer").scrollIntoView();
}

/** A number can be on several nodes, and most likely means the actor that is drawn. */
async function resolve(subject) {
  const drawn = shown?.graph.actors.find(({ address }) => [address, serialOf(address)].includes(subject));
  return drawn ? [drawn] : (await load("find", subject)).matches;
}

/** Looks at an actor once, and says whether it lives. A look is {address, type, isFirst, isOutdated}. */
async function lookAt(look) {
  const { address } = look;
  const [graph, { actors: [failures] }] = await Promise.all([load("graph", address), load("restarts", address)]);
  const actor = graph.actors[0];
  look.type = actor?.type ?? look.type ?? failures?.type;
  const explained = actor && load("why", address);
  // A very long path takes seconds, and the first drawing need not wait for it.
  if (actor && !(await Promise.race([explained, pause(PATIENCE_MILLIS)])) && look.isFirst && !look.isOutdated()) {
    showGraph(graph, { path: [actor] });
    update(byId("why"), quiet("Following its owners…"));
    update(byId("failures"));
    arrive(look);
  }
  const why = await explained;
  if (look.isOutdated()) return false;
  const lives = Boolean(actor) && why.keeper !== "STOPPED";
  if (lives) {
    update(byId("why"), ...explain(why));
    showGraph(graph, why);
  } else {
    showGone(address, look.type);
  }
  showFailures(failures);
  arrive(look);
  // This reads every actor, so it is not repeated while the chosen one lives.
  if (look.type && (look.isFirst || !lives)) {
    const peers = await load("actors", look.type).catch(() => ({ addresses: [] }));
    if (!look.isOutdated()) showPeers(look.type, peers.addresses, address);
  }
  return lives;
}

function arrive(look) {
  document.body.classList.remove("loading");
  if (look.isFirst) {
    update(byId("peers"));
    reveal();
  }
}

async function follow(look) {
  const began = performance.now();
  const late = setTimeout(() => look.isOutdated() || sayWaiting(look), LATE_MILLIS);
  let lives = true;
  try {
    if (look.isFirst || !document.hidden) lives = await lookAt(look);
  } catch (failure) {
    if (!look.isOutdated()) {
      showOnly(problem(failure.message));
      arrive(look);
    }
  }
  clearTimeout(late);
  if (look.isOutdated()) return;
  setText(byId("waiting"), "");
  look.isFirst = false;
  const rest = Math.min(20_000, Math.max(FOLLOW_MILLIS, REST_PER_LOOK * (performance.now() - began)));
  if (lives) nextLook = setTimeout(follow, rest, look);
}

function sayWaiting(look) {
  setText(byId("waiting"), "Still waiting for the answer. What is shown may be old.");
  if (look.isFirst) reveal();
}

async function showActor() {
  const turn = ++latestLook;
  const look = { isFirst: true, isOutdated: () => turn !== latestLook };
  const subject = new URLSearchParams(location.hash.slice(1)).get("of")?.trim();
  clearTimeout(nextLook);
  setText(byId("waiting"), "");
  document.body.classList.toggle("loading", Boolean(subject));
  if (!subject) {
    showOnly(quiet("Choose a type, or search for an actor."));
    return;
  }
  const late = setTimeout(() => look.isOutdated() || sayWaiting(look), LATE_MILLIS);
  try {
    const [best, ...others] = await resolve(subject);
    if (look.isOutdated()) return;
    // From here on the URL names this actor, not whichever is the oldest of its class.
    history.replaceState(null, "", linkTo(best.address));
    showLinks("matches", "Also found", others.map(({ address, by, node }) =>
      html("a", { href: linkTo(address) }, node === ownNode ? by : `${by} on ${node}`)));
    follow(Object.assign(look, { address: best.address, type: best.type }));
  } catch (failure) {
    if (look.isOutdated()) return;
    setText(byId("waiting"), "");
    showOnly(problem(failure.message));
    arrive(look);
  } finally {
    clearTimeout(late);
  }
}

function go(link) {
  if (location.hash === link) showActor();
  else location.hash = link;
}

byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  go(linkTo(byId("subject").value.trim()));
});
// A link to what the URL names already causes no hashchange.
addEventListener("click", ({ target }) => {
  if (target.closest("a")?.getAttribute("href") === location.hash) showActor();
});
byId("refresh").addEventListener("click", showActor);
addEventListener("hashchange", showActor);
addEventListener("resize", () => shown && showGraph(shown.graph, shown.why));
showActor();
