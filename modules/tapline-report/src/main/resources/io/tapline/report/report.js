"use strict";

function addSection({ title, note, summary, charts }) {
  const section = add(main, "section");
  addHeader(section, "h2", title, note);
  if (summary) {
    addSummary(section, summary);
  }
  const grid = add(section, "div", "", "charts");
  charts.forEach((chart) => addChart(grid, chart));
}

const page = JSON.parse(document.getElementById("data").textContent);
document.title = `${page.title} · Tapline`;
addHeader(main, "h1", page.title, "Drag across a plot to zoom; double-click to go back");
page.notices.forEach((notice) => add(main, "p", notice, "card notice"));
addSummary(main, page.summary);
page.sections.forEach(addSection);
