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
