"use strict";

// Numbers sort by value and text in natural order. Cells without a number stay last in both directions.
function sortBy(heading) {
  const table = heading.closest("table");
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const numeric = heading.matches(".number, .interval");
  const collator = new Intl.Collator("en", { numeric: true });
  const compare = (first, second) => {
    const [a, b] = [first, second].map((row) => row.cells[heading.cellIndex]);
    if (!numeric) return sign * collator.compare(a.textContent, b.textContent);
    const [aMissing, bMissing] = [a, b].map((cell) => !("value" in cell.dataset));
    return aMissing || bMissing ? aMissing - bMissing : sign * (a.dataset.value - b.dataset.value);
  };
  table.tBodies[0].append(...[...table.tBodies[0].rows].sort(compare));
  for (const other of table.querySelectorAll("th")) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
}

function toggleSeries(toggle) {
  const hide = toggle.getAttribute("aria-checked") === "true";
  const series = toggle.dataset.toggles;
  toggle.setAttribute("aria-checked", String(!hide));
  for (const part of toggle.ownerSVGElement.querySelectorAll(`[data-series="${series}"], [data-key="${series}"]`)) {
    part.classList.toggle("off", hide);
  }
}

function read(point) {
  const readout = document.getElementById("readout");
  document.querySelector(".point.read")?.classList.remove("read");
  readout.hidden = !point;
  if (!point) return;
  point.classList.add("read");
  readout.textContent = point.dataset.readout;
  readout.style.left = "0";
  const place = point.getBoundingClientRect();
  const rightmost = document.documentElement.clientWidth - readout.offsetWidth - 4;
  readout.style.left = `${scrollX + Math.max(4, Math.min(place.left - readout.offsetWidth / 2, rightmost))}px`;
  readout.style.top = `${scrollY + place.top - readout.offsetHeight - 6}px`;
}

const shownPoints = (chart) => [...chart.querySelectorAll(".point:not(.off)")];

// The nearest point within a fingertip's reach, since markers are small and often overlap.
function pointNear(chart, event) {
  let nearest = null;
  let least = 24;
  for (const point of shownPoints(chart)) {
    const box = point.getBoundingClientRect();
    const distance = Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
    if (distance < least) [nearest, least] = [point, distance];
  }
  return nearest;
}

function handleKey(chart, event) {
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (step) {
    const points = shownPoints(chart);
    const current = points.findIndex((point) => point.matches(".read"));
    read(points.at((current + step) % points.length));
  } else if (event.target.matches(".toggle") && (event.key === " " || event.key === "Enter")) {
    toggleSeries(event.target);
  } else {
    return;
  }
  event.preventDefault();
}

function play(picture, playing) {
  picture.querySelector(".still").hidden = playing;
  picture.querySelector(".moving").hidden = !playing;
  picture.querySelector("button").textContent = playing ? "Stop" : "Play";
}

for (const heading of document.querySelectorAll(".table th")) {
  heading.addEventListener("click", () => sortBy(heading));
}
for (const chart of document.querySelectorAll(".chart svg")) {
  chart.addEventListener("pointermove", (event) => read(pointNear(chart, event)));
  chart.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && read(null));
  chart.addEventListener("blur", () => read(null));
  chart.addEventListener("keydown", (event) => handleKey(chart, event));
  chart.addEventListener("click", (event) => {
    if (event.target.matches(".toggle")) toggleSeries(event.target);
    read(pointNear(chart, event));
  });
}
for (const button of document.querySelectorAll("#picture button")) {
  const picture = button.parentElement;
  button.hidden = false;
  button.addEventListener("click", () => play(picture, picture.querySelector(".moving").hidden));
  play(picture, !matchMedia("(prefers-reduced-motion: reduce)").matches);
}
