// One spot: who moves there and how, and what can be seen next.

const moverName = (mover) => index.players[mover] ?? "Both see";

function stepButton(step, description, ...children) {
  if (!isIncluded(step.spot)) {
    const title = "This page had no room for what follows. Click for the command that opens it.";
    return html(`${description}.left-out`, { title, onclick: () => showCommand(step) }, children);
  }
  return html(description, { "data-step": step.label, onclick: () => go(step.spot) }, children);
}

// actionTiles shows how often each action is played. Those that are public lead on.
function actionTiles(table, steps, ending) {
  const tile = (action) => {
    const step = steps.get(table.actions[action]);
    const parts = [
      html("span.label", {}, table.actions[action]),
      html("b", {}, table.reach > 0 ? percent(table.frequencies[action]) : "–"),
      html("small", {}, step ? "follow ›" : ending),
    ];
    const node = step ? stepButton(step, "button.tile", parts) : html("div.tile", {}, parts);
    node.style.setProperty("--colour", table.colours[action]);
    return node;
  };
  return filtered([...table.actions.keys()], (action) => table.actions[action], (actions) => html("div.tiles", {}, actions.map(tile)));
}

// tablesOf readies a spot's tables, and ties each row to the player's move before it in the spot.
function tablesOf(spot) {
  const latest = [];
  return spot.tables.map(inOrder).map((stored) => {
    const table = { ...stored, colours: coloursOf(stored.actions), rows: rowsOf(stored) };
    const previous = latest[table.player];
    table.origins?.forEach(([from, k], i) => {
      const row = previous.rows[from];
      if (!row) return;
      table.rows[i].origin = { row, move: previous.actions[row.options[k].action] };
      row.follow = () => table.showAfter(row);
    });
    latest[table.player] = table;
    return table;
  });
}

// listView lists a table's rows, and lets a row of an earlier table narrow them down.
function listView(table) {
  const view = html("div");
  const list = (rows) => filtered(rows, (row) => row.name, (part) => rowList(table, part));
  const showAll = () => view.replaceChildren(list(table.rows));
  table.showAfter = (earlier) => {
    view.replaceChildren(
      html("p.notice", {}, `These follow ${earlier.name}. `, html("button.link", { onclick: showAll }, "Show all")),
      list(table.rows.filter((row) => row.origin?.row === earlier)));
    view.parentNode.scrollIntoView();
  };
  showAll();
  return view;
}

function tableView(table, steps, ending) {
  const summary = table.reach > 0 ? `reach ${odds(table.reach)} · EV ${payoff(table.value)}` : "never reached by this strategy";
  return html("section.table", {},
    html("h3", {}, html(`span.mover-${table.player}`, {}, index.players[table.player]), " to move",
      html("span.quiet", {}, `${count(table.rows.length, "infoset")} · ${summary}`)),
    actionTiles(table, steps, ending),
    holdsPairsOfCards(table.rows) && !table.origins ? handGrid(table) : listView(table));
}

// outcomeTable sums up the decision that follows each outcome.
function outcomeTable(steps) {
  const known = steps.filter((step) => step.next);
  if (known.length === 0) return false;
  const actions = [...new Set(known.flatMap((step) => step.next.actions))];
  const table = { actions, colours: coloursOf(actions) };
  const inColumns = actions.length <= mostColumns;
  const row = ({ label, next }) => {
    const options = next.actions.map((name, k) => ({ action: actions.indexOf(name), probability: next.frequencies[k] }));
    const cell = (_, action) => {
      const option = options.find((option) => option.action === action);
      return html("td.frequency", {}, option && (next.reach > 0 ? percent(option.probability) : "–"));
    };
    return html(next.reach > 0 ? "tr" : "tr.unreached", {},
      html("th.name", { scope: "row" }, withCards(label)), html(`td.mover-${next.player}`, {}, index.players[next.player]),
      html("td.mix", {}, html("div.bar", {}, stripes(table, options, true))), inColumns && actions.map(cell),
      html("td.reach", {}, odds(next.reach)), html("td.value", {}, payoff(next.reach > 0 ? next.value : NaN)));
  };
  return filtered(known, (step) => step.label, (part) => html("div.scroll", {}, html("table.rows", {},
    html("thead", {}, html("tr", {},
      html("th.name", {}, "Outcome"), html("th", {}, "To move"), html("th.mix", {}, "Frequencies"),
      inColumns && actions.map((label, action) => html("th.action", {}, swatch(table, action), label)),
      html("th", {}, "Reach"), html("th", {}, "EV"))),
    html("tbody", {}, part.map(row)))));
}

function outcomesView(steps) {
  if (areSingleCards(steps)) {
    return html("section.outcomes", {}, html("h3", {}, "Pick the next card"), cardPicker(steps, stepButton),
      outcomeTable(steps.toSorted((a, b) => byRank(a.label, b.label))));
  }
  const button = (step) => stepButton(step, "button.outcome", step.mover >= 0 && html("small", {}, moverName(step.mover)), withCards(step.label));
  const sorted = steps.toSorted((a, b) => naturally(a.label, b.label));
  return html("section.outcomes", {}, html("h3", {}, "What both players see next"),
    filtered(sorted, (step) => step.label, (part) => html("div.tiles", {}, part.map(button))), outcomeTable(sorted));
}

// spotView gives the last table the steps that are its own actions, and lists the others apart.
function spotView(spot) {
  const tables = tablesOf(spot);
  const last = tables.at(-1);
  const actions = new Set(last?.actions);
  const isMove = (step) => step.mover === last?.player && actions.has(step.label);
  const moves = new Map(spot.next.filter(isMove).map((step) => [step.label, step]));
  const others = spot.next.filter((step) => !isMove(step));
  // Secret moves can come in any order, and anything can follow them.
  const ending = others.length === 0 && (tables.length === 1 || moves.size > 0) ? "no more moves" : "";
  const views = tables.map((table) => (table === last ? tableView(table, moves, ending) : tableView(table, new Map(), "")));
  const empty = tables.length + others.length === 0 && html("p.quiet", {}, "Neither player has a decision in this game.");
  const cut = spot.cut && html("p.notice", {}, "These are the first moves. For later ones, give --at the start of an infoset's key, ",
    "with its private events in brackets.");
  return html("div", {}, others.length > 0 && outcomesView(others), views, cut, empty);
}
