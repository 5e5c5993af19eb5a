// The convergence plot: the gap against iterations or time, on logarithmic axes.

const frame = { width: 480, height: 156, left: 44, right: 16, top: 8, bottom: 22 };

// logAxis spreads whole powers of ten around the numbers between two positions.
function logAxis(numbers, from, to, mostTicks) {
  const low = Math.floor(Math.log10(Math.min(...numbers)));
  const high = Math.max(Math.ceil(Math.log10(Math.max(...numbers))), low + 1);
  const stride = Math.ceil((high - low + 1) / mostTicks);
  const ticks = [];
  for (let power = high; power >= low; power -= stride) ticks.push(power);
  const atPower = (power) => from + ((to - from) * (power - low)) / (high - low);
  return { ticks, atPower, at: (number) => atPower(Math.max(Math.log10(number), low)) };
}

const powerOfTen = (power) => (power >= -2 && power <= 3 ? String(Number(`1e${power}`)) : withMinus(`1e${power}`));

function chart(across) {
  const points = index.trace.filter((point) => point[across] > 0);
  const gaps = points.map((point) => point.gap).filter((gap) => gap > 0);
  if (gaps.length === 0) return html("p.quiet", {}, "Every gap that was measured is 0, so there is nothing to plot.");
  const floor = frame.height - frame.bottom;
  const x = logAxis(points.map((point) => point[across]), frame.left, frame.width - frame.right, 8);
  // A gap of 0 is drawn on the floor, a decade below the rest.
  const y = logAxis(gaps.length < points.length ? [...gaps, Math.min(...gaps) / 10] : gaps, floor, frame.top, 6);

  const marker = svg("circle.marker", { r: 3.5 });
  const readout = svg("text.readout", { x: frame.width - frame.right - 4, y: frame.top + 14 });
  const mark = (point) => {
    marker.setAttribute("cx", x.at(point[across]));
    marker.setAttribute("cy", y.at(point.gap));
    const gap = withMinus(point.gap > 0 && point.gap < 1e-3 ? point.gap.toExponential(2) : point.gap.toPrecision(3));
    readout.textContent = `gap ${gap} after ${count(point.iterations, "iteration")}, ${duration(point.seconds)}`;
  };
  const onpointermove = (event) => {
    const box = event.currentTarget.getBoundingClientRect();
    const distance = (point) => Math.abs(x.at(point[across]) - ((event.clientX - box.left) * frame.width) / box.width);
    mark(points.reduce((nearest, point) => (distance(point) < distance(nearest) ? point : nearest)));
  };
  mark(points.at(-1));

  const attributes = { viewBox: `0 0 ${frame.width} ${frame.height}`, role: "img", "aria-label": `The gap against ${across}` };
  return svg("svg", { ...attributes, onpointermove, onpointerleave: () => mark(points.at(-1)) },
    x.ticks.map((power) => [
      svg("path.rule", { d: `M${x.atPower(power)} ${frame.top}V${floor}` }),
      svg("text.across", { x: x.atPower(power), y: floor + 16 }, powerOfTen(power)),
    ]),
    y.ticks.map((power) => [
      svg("path.rule", { d: `M${frame.left} ${y.atPower(power)}H${frame.width - frame.right}` }),
      svg("text.up", { x: frame.left - 6, y: y.atPower(power) + 4 }, powerOfTen(power)),
    ]),
    svg("polyline.curve", { points: points.map((point) => `${x.at(point[across])},${y.at(point.gap)}`).join(" ") }),
    marker, readout);
}

function showConvergence() {
  const figure = html("div");
  const choose = (across) => {
    buttons.forEach((button) => button.setAttribute("aria-pressed", button.textContent === across));
    figure.replaceChildren(chart(across));
  };
  const buttons = ["iterations", "seconds"].map((across) => html("button", { onclick: () => choose(across) }, across));
  choose("iterations");
  const section = document.getElementById("convergence");
  section.querySelector("h2").append(html("span.axes", {}, "gap against", buttons));
  section.append(figure);
}

if (index.trace.length > 0) showConvergence();
