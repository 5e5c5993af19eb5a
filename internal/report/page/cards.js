// Playing cards, known by their labels alone: the 13×13 grid of two-card
// hands, and the picker for the next card.

const ranks = "AKQJT98765432";
const suits = new Map([["s", "♠"], ["h", "♥"], ["d", "♦"], ["c", "♣"]]);

// cardsIn splits a label such as "AsKh", and gives nothing for any other.
const cardsIn = (label) => (/^([2-9TJQKA][shdc])+$/.test(label) ? label.match(/../g) : []);

const byRank = (a, b) => ranks.indexOf(a[0]) - ranks.indexOf(b[0]) || "shdc".indexOf(a[1]) - "shdc".indexOf(b[1]);

const cardFace = (card) => html(`span.card.suit-${card[1]}`, {}, card[0], suits.get(card[1]));

function withCards(label) {
  const cards = cardsIn(label);
  return cards.length > 0 ? cards.sort(byRank).map(cardFace) : label;
}

const holdsPairsOfCards = (rows) => rows.every((row) => cardsIn(row.name).length === 2);

// className is as players write it: "QQ", "AKs" or "AKo".
function className(hand) {
  const [high, low] = cardsIn(hand).sort(byRank);
  if (high[0] === low[0]) return high[0] + low[0];
  return high[0] + low[0] + (high[1] === low[1] ? "s" : "o");
}

// Suited hands lie above the diagonal of pairs, and offsuit hands below.
const gridNames = [...ranks].flatMap((down, row) => [...ranks].map((across, column) => {
  if (row === column) return down + across;
  return row < column ? `${down}${across}s` : `${across}${down}o`;
}));

// classesOf gathers rows by cell, and averages them by reach. A cell that is
// never reached has no mix, unless the whole table is not.
function classesOf(table) {
  const classes = new Map(gridNames.map((name) => [name, { name, rows: [] }]));
  for (const row of table.rows) classes.get(className(row.name)).rows.push(row);
  const weigh = (row) => (table.reach > 0 ? row.reach : 1);
  for (const group of classes.values()) {
    const total = sum(group.rows, weigh);
    const mean = (measure) => sum(group.rows.filter((row) => weigh(row) > 0), (row) => weigh(row) * measure(row)) / total;
    group.weight = total / Math.max(group.rows.length, 1);
    group.value = mean((row) => row.value);
    group.options = table.actions.map((_, action) => ({
      action,
      probability: mean((row) => row.options.find((option) => option.action === action)?.probability ?? 0),
    }));
  }
  return classes;
}

// The heading is only approximate, since it adds up rounded figures.
function combinations(table, group) {
  const fraction = Math.min(sum(group.rows, (row) => row.fraction), 1);
  const sorted = group.rows.toSorted((a, b) => {
    const [first, second] = [a, b].map((row) => cardsIn(row.name).sort(byRank));
    return byRank(first[0], second[0]) || byRank(first[1], second[1]);
  });
  return [
    html("h4", {}, group.name, html("span.quiet", {},
      count(sorted.length, "combination"), fraction > 0 && ` · fraction ≈ ${odds(fraction)} · EV ≈ ${payoff(group.value)}`)),
    rowList(table, sorted, "Hand"),
  ];
}

// pinnedClass stays selected from one spot to the next.
let pinnedClass;

function handGrid(table) {
  const classes = classesOf(table);
  const held = [...classes.values()].filter((group) => group.rows.length > 0);
  const heaviest = Math.max(...held.map((group) => group.weight));
  const weightiest = held.reduce((a, b) => (b.weight * b.rows.length > a.weight * a.rows.length ? b : a));
  const pinned = () => held.find((group) => group.name === pinnedClass) ?? weightiest;
  const detail = html("div.combinations");
  const show = (group) => {
    detail.replaceChildren(...combinations(table, group));
    for (const cell of grid.children) cell.setAttribute("aria-pressed", cell.value === pinned().name);
  };
  const cell = (group) => {
    if (group.rows.length === 0) return html("button", { disabled: "" }, html("b", {}, group.name));
    const onclick = () => {
      pinnedClass = group.name;
      show(group);
    };
    return html("button", { value: group.name, onclick, onpointerenter: () => show(group), onfocus: () => show(group) },
      html("div.fill", { style: { height: percent(group.weight / heaviest) } }, stripes(table, group.options, false)),
      html("b", {}, group.name));
  };
  const grid = html(table.reach > 0 ? "div.grid" : "div.grid.unreached", { onpointerleave: () => show(pinned()) },
    [...classes.values()].map(cell));
  show(pinned());
  const caption = table.reach > 0
    ? "A cell's height is the mean reach of its combinations, relative to the highest. Point at one to see them, and click to keep it."
    : "No hand gets here, so the cells count their combinations alike.";
  return html("div.hands", {}, html("div", {}, grid, html("p.quiet", {}, caption)), detail);
}

const areSingleCards = (steps) => steps.every((step) => cardsIn(step.label).length === 1);

// cardPicker lays the pack out by suit, with the cards that cannot come left blank.
function cardPicker(steps, stepButton) {
  const byCard = new Map(steps.map((step) => [step.label, step]));
  const pack = [...suits.keys()].flatMap((suit) => [...ranks].map((rank) => rank + suit));
  return html("div.picker", {}, pack.map((card) =>
    (byCard.has(card) ? stepButton(byCard.get(card), "button", cardFace(card)) : html("span.gone", {}, cardFace(card)))));
}
