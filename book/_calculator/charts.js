// Draws points that the package computed, as SVG. Colours come from form.css.

const { drawChart, drawQueueChart, drawPlan } = (() => {
  const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [280, 200, 52, 12, 10, 40];
  const short = (value) => {
    const size = Math.abs(value);
    const rounded = Number(value.toPrecision(4));
    return size >= 1e6 || (size > 0 && size < 1e-3) ? rounded.toExponential() : String(rounded);
  };

  function add(parent, name, attributes, text = "") {
    const node = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    node.textContent = text;
    return parent.appendChild(node);
  }

  // A map from values to pixels, with round ticks. A linear axis always shows zero.
  function axis(values, log, from, to) {
    const warp = log ? Math.log10 : (value) => value;
    const span = log ? values.map(warp) : [0, ...values];
    const low = Math.min(...span);
    const high = Math.max(...span) - low > 1e-300 ? Math.max(...span) : low + 1;
    const rough = (high - low) / 4;
    const unit = 10 ** Math.floor(Math.log10(rough));
    const round = [1, 2, 5, 10].find((n) => n * unit >= rough * 0.99) * unit;
    const step = log ? Math.max(1, round) : round;
    const first = Math.ceil(low / step - 1e-9);
    const ticks = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, n) =>
      log ? 10 ** ((first + n) * step) : (first + n) * step,
    );
    return { ticks, at: (value) => from + ((warp(value) - low) / (high - low)) * (to - from) };
  }

  // An empty chart with room for the points (xs, ys). `label` and `side` name its axes.
  function frame(holder, xs, ys, { label, side, log = false, words }) {
    const left = side ? LEFT + 12 : LEFT;
    const x = axis(xs, log, left + 6, WIDTH - RIGHT);
    const y = axis(ys, log && ys.every((value) => value > 0), HEIGHT - BOTTOM - 6, TOP);
    holder.replaceChildren();
    const viewBox = `0 0 ${WIDTH} ${HEIGHT}`;
    const svg = add(holder, "svg", { viewBox, role: "img", "aria-label": words });
    const upright = (at) => ({ x1: x.at(at), x2: x.at(at), y1: TOP, y2: HEIGHT - BOTTOM });
    const path = ([xs, ys]) => xs.map((value, n) => `${x.at(value)},${y.at(ys[n])}`).join(" ");
    for (const tick of y.ticks) {
      add(svg, "line", { x1: left, x2: WIDTH - RIGHT, y1: y.at(tick), y2: y.at(tick) });
      add(svg, "text", { x: left - 5, y: y.at(tick) + 4, "text-anchor": "end" }, short(tick));
    }
    for (const tick of x.ticks) {
      add(svg, "line", upright(tick));
      add(svg, "text", { x: x.at(tick), y: HEIGHT - BOTTOM + 14 }, short(tick));
    }
    add(svg, "text", { x: (left + WIDTH - RIGHT) / 2, y: HEIGHT - 6 }, label);
    const middle = (TOP + HEIGHT - BOTTOM) / 2;
    if (side) add(svg, "text", { transform: `translate(10 ${middle}) rotate(-90)` }, side);
    return { svg, x, y, upright, path };
  }

  function describe([xs, ys], what, label) {
    if (!xs.length) return "";
    return (
      `${what} against ${label}: ${short(ys[0])} at ${short(xs[0])}, ` +
      `${short(ys.at(-1))} at ${short(xs.at(-1))}, and at most ${short(Math.max(...ys))}. `
    );
  }

  // Savings as dots, or as squares where `marked` or `large` holds. `behind` is the paper's curve,
  // and `divide` the place of a dashed upright line.
  function drawChart(holder, [xs, ys], options) {
    const { label, marked, large, behind = [[], []], divide } = options;
    const words = describe([xs, ys], "Saving", label) + describe(behind, "The paper’s saving", label);
    const room = [xs.concat(behind[0]), ys.concat(behind[1])];
    const { svg, x, y, upright, path } = frame(holder, ...room, { ...options, words });
    if (behind[0].length) add(svg, "polyline", { points: path(behind), class: "behind" });
    if (divide < xs.at(-1)) add(svg, "line", { ...upright(divide), class: "divide" });
    xs.forEach((value, n) => {
      const size = large?.(value, n) ? 9 : 5;
      const look = size > 5 || marked?.(value) ? "marked" : "plain";
      const box = { x: x.at(value) - size / 2, y: y.at(ys[n]) - size / 2, width: size, height: size };
      const mark = add(svg, "rect", { ...box, rx: look === "plain" ? size : 0, class: look });
      add(mark, "title", {}, `${short(value)}: ${short(ys[n])}`);
    });
  }

  // The saving against the starting queue. The threshold `best` is null for never fast.
  function drawQueueChart(holder, curve, best, options = {}) {
    const divide = (best ?? Infinity) + 0.5;
    const marked = (queue) => queue > divide;
    drawChart(holder, curve, { label: "starting queue", marked, divide, ...options });
  }

  // The threshold against time, from the corners of its steps. With none, there is no chart.
  function drawPlan(holder, [times, thresholds]) {
    if (!times.length) return;
    const label = "time elapsed";
    const words = describe([times, thresholds], "Threshold", label);
    // Above 3, every tick is a whole number.
    const top = Math.max(4, Math.ceil(1.3 * Math.max(...thresholds)) + 1);
    const { svg, path } = frame(holder, times, [top], { label, side: "threshold", words });
    const points = path([times, thresholds]);
    add(svg, "polygon", { points: `${points} ${path([[times.at(-1), 0], [top, top]])}`, class: "fast" });
    add(svg, "polyline", { points, class: "steps" });
  }

  return { drawChart, drawQueueChart, drawPlan };
})();
