// Shows a chart's values on hover and on focus. It listens on the document, since charts are also swapped in later.
"use strict";

(() => {
  const GAP_PX = 8;
  const PAGES_PER_CHART = 7;
  const states = new WeakMap();

  function stateOf(plot) {
    if (!states.has(plot)) {
      const readings = JSON.parse(plot.dataset.readings)
        .map(([left, top, width, height, text]) => ({ left, top, width, height, text }));
      const cursor = Object.assign(document.createElement("div"), { className: "cursor" });
      const area = plot.querySelector(".area");
      states.set(plot, { readings, cursor, area, tip: plot.nextElementSibling, index: 0 });
    }
    return states.get(plot);
  }

  const plotOf = event => event.target.closest?.(".chart .plot");
  const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

  function hide(plot) {
    const { cursor, tip } = stateOf(plot);
    cursor.remove();
    tip.textContent = "";
  }

  function show(plot, index) {
    const state = stateOf(plot);
    const reading = state.readings[index];
    if (!reading) return hide(plot);
    state.index = index;
    for (const side of ["left", "top", "width", "height"]) state.cursor.style[side] = `${100 * reading[side]}%`;
    state.area.append(state.cursor);
    if (state.tip.textContent !== reading.text) state.tip.textContent = reading.text;
    scrollToCursor(plot, state.cursor);
    placeTip(plot, state);
  }

  function scrollToCursor(plot, cursor) {
    const view = plot.getBoundingClientRect();
    const box = cursor.getBoundingClientRect();
    if (box.right < view.left + GAP_PX || box.left > view.right - GAP_PX)
      plot.scrollLeft += (box.left + box.right - view.left - view.right) / 2;
  }

  // Above what it tells of, so that it hides neither that nor the pointer.
  function placeTip(plot, { cursor, tip }) {
    const figure = plot.parentElement.getBoundingClientRect();
    const box = cursor.getBoundingClientRect();
    const centred = (box.left + box.right - tip.offsetWidth) / 2 - figure.left;
    const above = Math.max(box.top - tip.offsetHeight - GAP_PX, 0);
    tip.style.left = `${clamp(centred, 0, figure.width - tip.offsetWidth)}px`;
    tip.style.top = `${above - figure.top}px`;
  }

  function point(event) {
    const plot = plotOf(event);
    if (!plot) return;
    const { readings, area } = stateOf(plot);
    const box = area.getBoundingClientRect();
    const x = (event.clientX - box.left) / box.width;
    const y = (event.clientY - box.top) / box.height;
    const holds = ({ left, top, width, height }) => x >= left && x <= left + width && y >= top && y <= top + height;
    show(plot, readings.findIndex(holds));
  }

  function indexAfter(key, { index, readings }) {
    // A page is a day of a week.
    const page = Math.ceil(readings.length / PAGES_PER_CHART);
    const moves = {
      ArrowRight: 1, ArrowLeft: -1, PageDown: page, PageUp: -page, End: readings.length, Home: -readings.length,
    };
    return key in moves ? clamp(index + moves[key], 0, readings.length - 1) : null;
  }

  document.addEventListener("pointermove", point);
  document.addEventListener("pointerdown", point);

  // A finger leaves as soon as it lifts, and its reading stays until the focus moves.
  document.addEventListener("pointerout", event => {
    const plot = plotOf(event);
    if (plot && !plot.contains(event.relatedTarget) && event.pointerType !== "touch") hide(plot);
  });

  document.addEventListener("focusin", event => {
    const plot = plotOf(event);
    if (plot?.matches(":focus-visible")) show(plot, stateOf(plot).index);
  });

  document.addEventListener("focusout", event => {
    const plot = plotOf(event);
    if (plot) hide(plot);
  });

  document.addEventListener("keydown", event => {
    if (event.key === "Escape") return document.querySelectorAll(".chart .plot").forEach(hide);
    const plot = plotOf(event);
    if (!plot || event.altKey || event.ctrlKey || event.metaKey) return;
    const index = indexAfter(event.key, stateOf(plot));
    if (index === null) return;
    event.preventDefault();
    show(plot, index);
  });
})();
