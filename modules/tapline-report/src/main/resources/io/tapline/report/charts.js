"use strict";

const main = document.querySelector("main");
const color = (name) => getComputedStyle(main).getPropertyValue(name);
const number = (value) => (value == null ? "–" : String(Number(value.toPrecision(7))));

// All text goes through textContent, so a name from a user's file can never become markup.
function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function addHeader(parent, tag, title, note) {
  const header = add(parent, "header");
  add(header, tag, title);
  add(header, "p", note);
}

const verdict = (text) => (text === "met" || text === "missed" ? text : "");

function addFacts(parent, facts) {
  const list = add(parent, "dl", "", "card");
  for (const { name, value } of facts) {
    const fact = add(list, "div");
    add(fact, "dt", name);
    add(fact, "dd", value, value.length > 80 ? "long" : verdict(value));
  }
}

function addBands(parent, rows) {
  const table = add(add(parent, "div", "", "card bands"), "table");
  rows.forEach((cells, index) => {
    const row = add(table, "tr");
    cells.forEach((cell) => add(row, index === 0 ? "th" : "td", cell, verdict(cell)));
  });
}

function addSummary(parent, { facts, bands }) {
  if (facts.length > 0) {
    addFacts(parent, facts);
  }
  if (bands.length > 0) {
    addBands(parent, bands);
  }
}

function drawLimits(plot, limits) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  for (const { from, to, level, upper } of limits) {
    // A logarithmic axis has no place for zero.
    const left = plot.valToPos(Math.max(from, plot.data[0][0]), "x", true);
    const width = Math.max(plot.valToPos(to, "x", true) - left, 1);
    const y = plot.valToPos(level, "y", true);
    ctx.fillStyle = color("--forbidden");
    ctx.fillRect(left, y, width, (upper ? -10 : 10) * devicePixelRatio);
    ctx.fillStyle = color("--limit");
    ctx.fillRect(left, y - devicePixelRatio / 2, width, devicePixelRatio);
  }
  ctx.restore();
}

function axis(label) {
  const rule = { stroke: () => color("--rule"), width: 1 };
  const font = "12px system-ui, sans-serif";
  return {
    label, font, labelFont: font, labelSize: 18, grid: rule, ticks: { ...rule, size: 5 },
    stroke: () => color("--quiet"),
    values: (plot, ticks) => ticks.map((tick) => (tick == null ? "" : String(Number(tick.toPrecision(12))))),
  };
}

// Decades get the ticks. A zoom that holds fewer than two of them gets even steps.
const logTicks = {
  filter: (plot, ticks) => ticks,
  splits(plot, axisIndex, min, max) {
    const multiples = (step, from, to) =>
      Array.from({ length: Math.floor(to / step) - Math.ceil(from / step) + 1 }, (_, i) => (Math.ceil(from / step) + i) * step);
    const [first, last] = [Math.log10(min) - 1e-9, Math.log10(max)];
    const decades = multiples(Math.ceil((last - first) / 7), first, last).map((power) => 10 ** power);
    const unit = 10 ** Math.floor(Math.log10((max - min) / 2));
    const step = [1, 2, 5].map((factor) => factor * unit).find((size) => (max - min) / size <= 5);
    return decades.length >= 2 ? decades : multiples(step, min, max);
  },
};

const lineColor = (muted, previous) => (previous ? "--previous-line" : muted ? "--muted-line" : "--line");

function options(chart, onZoom) {
  const widestLabel = (plot, labels) => 18 + 7 * Math.max(4, ...(labels ?? []).map((label) => label.length));
  return {
    width: 300,
    height: 250,
    // Left to itself, uPlot would widen a logarithmic axis to whole decades, and so undo a zoom.
    scales: { x: { time: false, ...(chart.logX && { distr: 3, range: (plot, min, max) => [min, max] }) } },
    cursor: { drag: { x: true, y: true, uni: 30 }, bind: { dblclick: () => null } },
    axes: [{ ...axis(chart.xLabel), size: 28, space: 70, ...(chart.logX && logTicks) }, { ...axis(chart.yLabel), size: widestLabel }],
    series: [
      { label: chart.xLabel, value: (plot, value) => number(value) },
      ...chart.lines.map(({ label, muted, previous, style }) => ({
        label,
        ...(style === "STEPS" && { paths: uPlot.paths.stepped({ align: 1 }), points: { show: false } }),
        ...(style === "POINTS" && { paths: () => null, points: { show: true, size: 4, fill: () => color(lineColor(muted, previous)) } }),
        stroke: () => color(lineColor(muted, previous)),
        width: muted || previous ? 1 : 1.4,
        value: (plot, value) => number(value),
      })),
    ],
    hooks: { drawAxes: [(plot) => drawLimits(plot, chart.limits)], setSelect: [onZoom] },
  };
}

// JSON has no NaN, so a missing value arrives as a string.
const dataOf = ({ x, lines }) => [x, ...lines.map(({ y }) => y.map((value) => (typeof value === "number" ? value : null)))];

// Returns the means to give the plot new values for the same lines, and to remove it.
function addChart(parent, chart) {
  const figure = add(parent, "figure", "", "card");
  add(figure, "figcaption", chart.title);
  const reset = add(figure, "button", "Reset zoom");
  const holder = add(figure, "div");
  let data = dataOf(chart);
  const plot = new uPlot(options(chart, () => (reset.hidden = false)), data, holder);

  function showAll() {
    plot.setData(data);
    if (chart.yRange.length > 0) {
      plot.setScale("y", { min: chart.yRange[0], max: chart.yRange[1] });
    }
    reset.hidden = true;
  }
  showAll();
  reset.addEventListener("click", showAll);
  plot.over.addEventListener("dblclick", showAll);
  const sizes = new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height: plot.height }));
  // The holder itself grows when its legend wraps, which would call the observer again.
  sizes.observe(add(figure, "div"));
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  const repaint = () => plot.redraw(false, true);
  scheme.addEventListener("change", repaint);

  return {
    update(newer) {
      chart = newer;
      data = dataOf(chart);
      if (reset.hidden) {
        showAll();
      } else {
        const { min, max } = plot.scales.y;
        plot.setData(data, false);
        plot.redraw();
        plot.setScale("y", { min, max });
      }
    },
    remove() {
      sizes.disconnect();
      scheme.removeEventListener("change", repaint);
      plot.destroy();
      figure.remove();
    },
  };
}
