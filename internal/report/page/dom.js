// Elements and figures. The scripts of this folder make up one module, in the
// order in which page.html lists them.

// build makes an element from "tag.class.class". A string among the children
// becomes a text node, which is the only way that a game's names enter the page.
function build(namespace, description, attributes, children) {
  const [tag, ...classes] = description.split(".");
  const node = document.createElementNS(namespace, tag);
  if (classes.length > 0) node.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(node.style, value);
    else if (value !== false && value !== undefined) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== false && child !== undefined) node.append(child);
  }
  return node;
}

const html = (description, attributes = {}, ...children) =>
  build("http://www.w3.org/1999/xhtml", description, attributes, children);

const svg = (description, attributes = {}, ...children) =>
  build("http://www.w3.org/2000/svg", description, attributes, children);

const sum = (items, measure) => items.reduce((total, item) => total + measure(item), 0);

const withMinus = (text) => text.replaceAll("-", "−");

const percent = (probability) => `${(100 * probability).toFixed(1)}%`;

const naturally = new Intl.Collator("en", { numeric: true }).compare;

const count = (n, thing) => `${n.toLocaleString("en")} ${thing}${n === 1 ? "" : "s"}`;

// odds writes a probability of any size to three digits.
function odds(probability) {
  if (probability === 0) return "0";
  if (probability < 1e-6) return withMinus(probability.toExponential(2));
  return `${(100 * probability).toPrecision(3)}%`;
}

const duration = (seconds) => (seconds < 0.9995 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${seconds.toFixed(2)} s`);

// filtered shows a long list a part at a time, with a box to search its names.
function filtered(items, nameOf, render) {
  const pageSize = 150;
  const worthSearching = 24;
  const results = html("div");
  const show = (matches, most) => {
    const left = matches.length - most;
    results.replaceChildren(matches.length > 0 ? render(matches.slice(0, most)) : html("p.quiet", {}, "Nothing matches."));
    if (left > 0) {
      results.append(html("button.more", { onclick: () => show(matches, 3 * most) }, `Show more (${left.toLocaleString("en")} left)`));
    }
  };
  const oninput = (event) => {
    const sought = event.target.value.trim().toLowerCase();
    show(items.filter((item) => nameOf(item).toLowerCase().includes(sought)), pageSize);
  };
  show(items, pageSize);
  const hint = `Search these ${items.length.toLocaleString("en")}`;
  return html("div", {},
    items.length > worthSearching && html("input", { type: "search", placeholder: hint, "aria-label": hint, oninput }),
    results);
}
