// Measures and wraps the text in the drawing's boxes.

const FONTS = { name: "600 13px system-ui, sans-serif", notes: "11px system-ui, sans-serif" };
const MOST_LINES = 3;
const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text, font) {
  ruler.font = font;
  return ruler.measureText(text).width;
}

/** Breaks between words, also those of a class name. Too long a text loses its middle. */
function wrap(text, font, width) {
  const fits = (line) => widthOf(line.trim(), font) <= width;
  const pieces = text.split(/(?<=[ _$])|(?<=[\p{Ll}\d])(?=\p{Lu})/u)
    .flatMap((word) => (fits(word) ? [word] : [...word]));
  const lines = [""];
  for (const piece of pieces) {
    if (fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  if (lines.length <= MOST_LINES) return lines;
  const kept = lines.slice(0, MOST_LINES - 1);
  return [...kept.slice(0, -1), kept.at(-1).slice(0, -2) + "…", lines.at(-1)];
}

function labelOf(actor, showNode) {
  const isActor = actor.keeper !== "OUTSIDE_REFERENCE" && actor.keeper !== "NAME";
  const notes = [serialOf(actor.address), showNode && actor.node, isActor && actor.keeper && words(actor.keeper)];
  return { name: simpleName(actor.type), notes: notes.filter(Boolean).join(" · ") };
}

const labelWidth = ({ name, notes }) => Math.max(widthOf(name, FONTS.name), widthOf(notes, FONTS.notes));

const linesOf = ({ name, notes }, width) =>
  ({ name: wrap(name, FONTS.name, width), notes: wrap(notes, FONTS.notes, width) });
