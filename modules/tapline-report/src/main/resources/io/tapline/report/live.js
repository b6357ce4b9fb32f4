"use strict";

const REFRESH_MILLIS = 1000;

// Redraws only when the value changes, so that the reader can select and copy text.
function textPart(parent, className, draw) {
  const holder = add(parent, "div", "", className);
  let shown;
  return (value) => {
    if (JSON.stringify(value) !== shown) {
      shown = JSON.stringify(value);
      holder.replaceChildren();
      draw(holder, value);
    }
  };
}

// Updates the parts in place while their keys stay the same, which keeps a plot's zoom and the page's scroll position.
function partList(keyOf, create) {
  let parts = [];
  return (values) => {
    const firstChanged = parts.findIndex(({ key }, i) => i >= values.length || key !== keyOf(values[i]));
    const kept = firstChanged < 0 ? parts.length : firstChanged;
    const scrolled = scrollY;
    parts.splice(kept).forEach(({ part }) => part.remove());
    parts.forEach(({ part }, i) => part.update(values[i]));
    parts = [...parts, ...values.slice(kept).map((value) => ({ key: keyOf(value), part: create(value) }))];
    if (kept < values.length) {
      scrollTo(scrollX, scrolled);
    }
  };
}

const addNotices = (parent, notices) => notices.forEach((notice) => add(parent, "p", notice, "card notice"));
const shapeOf = ({ x, yRange, lines, ...rest }) => JSON.stringify([rest, lines.map(({ y, ...look }) => look)]);

function addSensor(first) {
  const section = add(main, "section");
  const showHeader = textPart(section, "", (holder, [title, note]) => addHeader(holder, "h2", title, note));
  const showNotices = textPart(section, "", addNotices);
  const showFacts = textPart(section, "facts", addFacts);
  const grid = add(section, "div", "", "charts");
  const showCharts = partList(shapeOf, (chart) => addChart(grid, chart));
  function update({ title, note, notices, facts, charts }) {
    showHeader([title, note]);
    showNotices(notices);
    showFacts(facts);
    showCharts(charts);
  }
  update(first);
  return {
    update,
    remove() {
      showCharts([]);
      section.remove();
    },
  };
}

const showTitle = textPart(main, "", (holder, title) => {
  document.title = `${title} · Tapline`;
  addHeader(holder, "h1", title, "Save the job file to try a change. Drag across a plot to zoom; double-click to go back");
});
const showPageNotices = textPart(main, "", addNotices);
const showSensors = partList(({ title }) => title, addSensor);

async function refresh() {
  const started = performance.now();
  const page = await fetch("state.json").then((response) => response.json()).catch(() => null);
  setTimeout(refresh, Math.max(REFRESH_MILLIS / 4, REFRESH_MILLIS - (performance.now() - started)));
  if (page === null) {
    showPageNotices(["Tapline does not answer, so these plots are old. They go on when it runs again on this port."]);
    return;
  }
  showTitle(page.title);
  showPageNotices(page.notices);
  showSensors(page.sensors);
}

refresh();
