// Offers the drawing as files. They are made here, since its actors may have gone by the time of a click.

/** The same text as ActorGraph.toDot() gives. */
function dotOf({ actors, references }) {
  const quote = (text) =>
    `"${text.replace(/[\\"]/g, "\\$&").replaceAll("&", "&amp;").replaceAll("\n", "\\n").replace(/[\0-\x1f\x7f]/g, " ")}"`;
  const nodes = actors.map(({ address, type, node, keeper, detail }) => {
    const label = `${type}\n${address} on ${node}` + (keeper ? `\n${detail}` : "");
    return `  ${quote(address)} [label=${quote(label)}${keeper ? ', style="rounded,filled"' : ""}];\n`;
  });
  const edges = references.map(({ from, to }) => `  ${quote(from)} -> ${quote(to)};\n`);
  return ["digraph actors {\n  node [shape=box, style=rounded];\n", ...nodes, ...edges, "}\n"].join("");
}

const fileOf = (type, text) => `data:${type};charset=utf-8,${encodeURIComponent(text.toWellFormed?.() ?? text)}`;

function offerExports(drawn, address) {
  byId("json").href = fileOf("application/json", JSON.stringify(drawn));
  byId("dot").href = fileOf("text/vnd.graphviz", dotOf(drawn));
  byId("more-json").href = urlOf("json", address);
  byId("more-dot").href = urlOf("dot", address);
  byId("more").hidden = drawn.complete;
  byId("exports").hidden = false;
}
