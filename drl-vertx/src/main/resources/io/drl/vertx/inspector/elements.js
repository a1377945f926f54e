// Builds elements. Text only ever becomes text nodes, so nothing that users named can be markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const html = (tag, attributes, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const linkTo = (subject) => "#" + new URLSearchParams({ of: subject });
const number = (value) => value.toLocaleString("en-US");
const serialOf = (address) => "#" + address.slice(address.indexOf("-") + 1);
const words = (keeper) => keeper.toLowerCase().replaceAll("_", " ");

/** A class name without its package and outer classes. An anonymous class keeps its outer one. */
const simpleName = (type) => type.replace(/^.*\./, "").replace(/^.*\$(?=\D)/, "");

/** A simple name that may break between its words. */
const breakable = (type) => simpleName(type).split(/(?<=\p{Ll})(?=\p{Lu})/u).flatMap((word) => [word, html("wbr", {})]);

const byId = (id) => document.getElementById(id);

/** Replaces children only if they differ, so that a poll keeps selections, clicks and the focus. */
function update(parent, ...children) {
  const old = [...parent.childNodes];
  const isSame = (child, i) => child.isEqualNode(old[i]);
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  if (old.length !== children.length) parent.replaceChildren(...children);
  else children.forEach((child, i) => isSame(child, i) || old[i].replaceWith(child));
  if (focused && !focused.isConnected) {
    const twin = [...parent.querySelectorAll("a")]
      .find((link) => link.getAttribute("href") === focused.getAttribute("href"));
    (twin ?? parent.closest("section")).focus({ preventScroll: true });
  }
}

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Fills a list with a link for each item. Rows stay the same elements while their numbers change. */
function updateRows(list, items, subjectOf, make, refresh) {
  const rows = new Map([...list.children].map((row) => [row.getAttribute("href"), row]));
  const focused = list.contains(document.activeElement) ? document.activeElement : null;
  items.forEach((item, i) => {
    const href = linkTo(subjectOf(item));
    const row = rows.get(href) ?? fill(make(item), { href }, []);
    refresh(row, item);
    if (list.children[i] !== row) list.insertBefore(row, list.children[i] ?? null);
  });
  while (list.children.length > items.length) list.lastChild.remove();
  if (focused?.isConnected) focused.focus({ preventScroll: true }); // a row loses it when it moves
}

function duration(millis) {
  const units = [["d", 86_400_000], ["h", 3_600_000], ["min", 60_000]];
  const [unit, length] = units.find(([, each]) => millis >= 2 * each) ?? ["s", 1000];
  return `${Math.floor(millis / length)} ${unit}`;
}
