// The game's data, unpacked as it is needed. view.go, explorer.go and table.go write it.

const index = JSON.parse(document.getElementById("index").textContent);

const offPath = -1;
const chunksKept = 64;
const unpacked = new Map(); // by number, the least recently used first

const isIncluded = (number) => Number.isInteger(number) && number >= 0 && number < index.included;

async function loadSpot(number) {
  const chunk = index.firsts.findLastIndex((first) => first <= number);
  const spots = unpacked.get(chunk) ?? unpack(chunk);
  unpacked.delete(chunk);
  unpacked.set(chunk, spots);
  if (unpacked.size > chunksKept) unpacked.delete(unpacked.keys().next().value);
  return (await spots)[number - index.firsts[chunk]];
}

function unpack(chunk) {
  const packed = atob(document.getElementById("chunks").children[chunk].content.textContent);
  const bytes = Uint8Array.from(packed, (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

// inOrder sorts the actions of a table whose rows differ in them, since the
// game's own order then covers only some.
function inOrder(table) {
  if (!table.menus || table.menus[0].length === table.actions.length) return table;
  const order = [...table.actions.keys()].sort((a, b) => naturally(table.actions[a], table.actions[b]));
  const places = new Map(order.map((action, place) => [action, place]));
  return {
    ...table,
    actions: order.map((action) => table.actions[action]),
    frequencies: order.map((action) => table.frequencies[action]),
    menus: table.menus.map((menu) => menu.map((action) => places.get(action))),
  };
}

const fromThreeDigits = (code) => (code % 1000) / 10 ** Math.floor(code / 1000);

// rowsOf turns a table's columns into one object for each infoset.
function rowsOf(table) {
  const absent = new Set(table.absent);
  const names = table.names ?? index.hands[table.player].filter((_, hand) => !absent.has(hand));
  const everyAction = [...table.actions.keys()];
  const read = table.mixes.map(() => 0); // of each column so far
  return names.map((name, row) => {
    const code = table.reaches[row];
    const value = (stored) => (code === offPath ? NaN : stored);
    return {
      name,
      reach: code === offPath ? 0 : fromThreeDigits(code),
      fraction: fromThreeDigits(table.fractions[row]),
      value: value(table.values[row]),
      options: (table.menus?.[row] ?? everyAction).map((action, k) => {
        const at = read[k]++;
        return { action, probability: table.mixes[k][at] / 1000, value: value(table.actionValues[k][at]) };
      }),
    };
  });
}

// payoff writes an expected value with the digits that the data has, which are at least three.
function payoff(value) {
  const mostDecimals = 8;
  if (Number.isNaN(value)) return "–";
  const magnitude = value === 0 ? Infinity : Math.floor(Math.log10(Math.abs(value)));
  const exponent = Math.min(index.valueExponent, magnitude - 2);
  if (Math.abs(exponent) <= mostDecimals) return withMinus(value.toFixed(Math.max(-exponent, 0)));
  return value === 0 ? "0" : withMinus(value.toExponential(Math.min(magnitude - exponent, 15)));
}
