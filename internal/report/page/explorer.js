// Moving through the play. The address ends in the number of the spot, so the
// browser's history and bookmarks work.

// line is the steps from the start, and on past the current spot after going back.
let line = [{ spot: 0 }];
let position = 0;

const spotInAddress = () => {
  const number = Number(location.hash.slice(1));
  return isIncluded(number) ? number : 0;
};

function go(number) {
  location.hash = number;
}

// lineTo climbs from a spot until it meets the present line.
async function lineTo(number) {
  const known = new Map(line.map((step, i) => [step.spot, i]));
  const climbed = [];
  while (!known.has(number)) {
    const { parent } = await loadSpot(number);
    climbed.push((await loadSpot(parent)).next.find((step) => step.spot === number));
    number = parent;
  }
  return climbed.length === 0 ? line : line.slice(0, known.get(number) + 1).concat(climbed.reverse());
}

function move(by) {
  if (line[position + by]) go(line[position + by].spot);
}

// showCommand says how to write the page that starts one step on from here.
function showCommand(step) {
  const words = [index.private, ...[...index.before, ...line.slice(1, position + 1), step].map(({ key }) => key)];
  const quoted = `'${words.join(" ").trim().replaceAll("'", "'\\''")}'`;
  const notice = html("p.notice", { id: "command" }, "This page had no room for that step. It is opened by ",
    html("code", {}, `${index.command || "efgc report GAME STRATEGY"} --at ${quoted}`));
  document.getElementById("command")?.remove();
  document.querySelector("#explorer nav").after(notice);
  notice.scrollIntoView({ block: "nearest" });
}

function trail() {
  const mostEachWay = 30;
  const first = Math.max(position - mostEachWay, 1);
  const face = (step) => [html(`small.mover-${step.mover}`, {}, moverName(step.mover)), html("span", {}, withCards(step.label))];
  const start = index.before.length > 0 ? face(index.before.at(-1)) : "Start";
  const crumb = (step, i) => html(i > position ? "button.crumb.ahead" : "button.crumb",
    { "aria-current": i === position && "step", onclick: () => go(step.spot) },
    i === 0 ? start : face(step));
  const arrow = (by, label, sign) => html("button.arrow",
    { "aria-label": label, title: `${label} (${sign})`, disabled: !line[position + by] && "", onclick: () => move(by) }, sign);
  return html("nav", { "aria-label": "The play so far" },
    arrow(-1, "Back", "←"), arrow(1, "Forward", "→"),
    index.private !== "" && html("code", {}, index.private),
    index.before.slice(0, -1).map((step) => html("div.crumb.before", { title: "This page starts after it." }, face(step))),
    crumb(line[0], 0), first > 1 && "…",
    line.slice(first, position + mostEachWay).map((step, i) => crumb(step, first + i)));
}

async function showSpot() {
  const explorer = document.getElementById("explorer");
  const number = spotInAddress();
  try {
    const [spot, steps] = await Promise.all([loadSpot(number), lineTo(number)]);
    if (number !== spotInAddress()) return; // the reader has moved on meanwhile
    line = steps;
    position = line.findIndex((step) => step.spot === number);
    explorer.replaceChildren(trail(), spotView(spot));
    explorer.dataset.spot = number;
    if (explorer.getBoundingClientRect().top < 0) explorer.scrollIntoView();
  } catch (error) {
    explorer.replaceChildren(html("p.notice", {}, `This page is damaged, or the browser is too old for it: ${error.message}`));
  }
}

addEventListener("hashchange", showSpot);
addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (by && !event.altKey && !event.metaKey && !(event.target instanceof HTMLInputElement)) move(by);
});
showSpot();
