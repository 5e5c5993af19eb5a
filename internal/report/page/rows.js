// Action mixes as coloured bars, and lists of infosets.

const palette = ["#3b78c3", "#e07b28", "#35996b", "#cf4b4b", "#8763c2", "#1f9aa8", "#b58f14", "#c9559b", "#6f7f2b", "#8a6248", "#5560d6", "#6b7686"];
const passiveColours = new Map([["fold", "#4a86c5"], ["check", "#43a274"], ["call", "#43a274"]]);

// coloursOf keeps to the poker convention where the actions are poker's: blue
// folds, green checks and calls, and bets that darken with their size.
function coloursOf(actions) {
  const passive = actions.map((action) => passiveColours.get(action.toLowerCase()));
  const known = passive.filter(Boolean);
  const bets = actions.length - known.length;
  if (known.length === 0 || new Set(known).size < known.length || bets > 6) {
    return actions.map((_, i) => palette[i % palette.length]);
  }
  let bet = 0;
  return passive.map((colour) => {
    if (colour) return colour;
    const size = bets === 1 ? 0.35 : bet++ / (bets - 1);
    return `hsl(${22 - 32 * size} ${78 - 16 * size}% ${58 - 27 * size}%)`;
  });
}

// stripes are the parts of a bar, for options that have an action and a probability.
function stripes(table, options, labelled) {
  const roomForLabel = 0.12;
  return options.filter(({ probability }) => probability > 0).map(({ action, probability }) =>
    html("span", {
      style: { flexGrow: 1000 * probability, background: table.colours[action] },
      title: `${table.actions[action]} ${percent(probability)}`,
    }, labelled && probability >= roomForLabel && table.actions[action]));
}

const swatch = (table, action) => html("i.swatch", { style: { background: table.colours[action] } });

const mostColumns = 6;

function optionCell(option) {
  if (!option) return html("td");
  return html(option.probability > 0 ? "td.option" : "td.option.unplayed", {},
    html("b", {}, percent(option.probability)), html("small", {}, payoff(option.value)));
}

// optionList stands in for the columns where there are too many actions.
function optionList(table, row) {
  const mostNamed = 4;
  const item = (option) => html("span.item", {},
    swatch(table, option.action), table.actions[option.action], " ", html("b", {}, percent(option.probability)),
    html("small", {}, payoff(option.value)));
  const played = row.options.filter(({ probability }) => probability > 0).sort((a, b) => b.probability - a.probability);
  const named = played.slice(0, mostNamed);
  const rest = row.options.filter((option) => !named.includes(option));
  const onclick = (event) => event.currentTarget.replaceWith(html("span", {}, rest.map(item)));
  return html("td.options", {}, named.map(item), rest.length > 0 && html("button.link", { onclick }, `${rest.length} more`));
}

function nameCell(row) {
  const name = row.name === "" ? html("span.quiet", {}, "none") : withCards(row.name);
  const longName = 32;
  return html(row.name.length > longName ? "th.name.long" : "th.name", { scope: "row" },
    row.follow ? html("button.link", { title: "Show only what follows this", onclick: row.follow }, name, " ›") : name,
    row.origin && html("small", { title: row.origin.row.name }, `after ${row.origin.move} at ${row.origin.row.name}`));
}

// rowList shows each row's mix, its reach and its values.
function rowList(table, rows, rowHeading = index.named ? "Infoset" : "Private state") {
  const leastFraction = 1e-6;
  const inColumns = table.actions.length <= mostColumns;
  const legend = html("small", {}, "played · EV");
  const headings = inColumns
    ? table.actions.map((label, action) => html("th", {}, swatch(table, action), label, legend.cloneNode(true)))
    : html("th.options", {}, "Actions", legend);
  const cells = (row) => (inColumns
    ? table.actions.map((_, action) => optionCell(row.options.find((option) => option.action === action)))
    : optionList(table, row));
  return html("div.scroll", {}, html("table.rows", {},
    html("thead", {}, html("tr", {},
      html("th.name", {}, rowHeading), html("th.mix", {}, "Mix"), headings,
      html("th", {}, "Reach"), html("th.fraction", {}, "Fraction"), html("th", {}, "EV"))),
    html("tbody", {}, rows.map((row) => html(row.fraction >= leastFraction ? "tr" : "tr.unreached", {},
      nameCell(row),
      html("td.mix", {}, html("div.bar", {}, stripes(table, row.options, true))),
      cells(row),
      html("td.reach", {}, odds(row.reach)),
      html("td.fraction", {}, table.reach > 0 ? odds(row.fraction) : "–"),
      html("td.value", {}, payoff(row.value)))))));
}
