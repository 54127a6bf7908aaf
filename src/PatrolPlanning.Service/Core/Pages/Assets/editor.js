// Edit tours works without this file. It shows the service as one types, and never moves the focus to do so.
"use strict";

(() => {
  const PAUSE_MS = 250;
  const form = document.getElementById("editor");
  const part = id => document.getElementById(id);
  const fileInput = form.querySelector("[type=file]");
  const isChanged = field => field.value !== field.defaultValue;
  let pause;
  let pending;

  function copy(page, id) {
    part(id).replaceChildren(...page.getElementById(id).childNodes);
  }

  // The grid itself stays, so that nothing typed since the request is lost. Only its marks are taken over.
  function copyMarks(page) {
    const marked = new Set([...page.querySelectorAll("#grid [aria-invalid=true]")].map(field => field.name));
    for (const field of part("grid").querySelectorAll("input, select")) {
      if (marked.has(field.name)) {
        field.setAttribute("aria-invalid", "true");
        field.closest("details")?.setAttribute("open", "");
      } else if (field.hasAttribute("aria-invalid")) {
        field.removeAttribute("aria-invalid");
        part(field.getAttribute("aria-describedby"))?.remove();
        field.removeAttribute("aria-describedby");
      }
    }
  }

  function showErrors(messages) {
    const list = document.createElement("ul");
    list.tabIndex = 0;
    list.append(...messages.map(textContent => Object.assign(document.createElement("li"), { textContent })));
    part("standing").replaceChildren(list);
  }

  function showAnswer(page, withGrid) {
    const errors = [...page.querySelectorAll("#errors li")].map(item => item.textContent.trim());
    const unfolded = [...part("preview").querySelectorAll("details")].map(details => details.open);
    if (withGrid) copy(page, "grid");
    else copyMarks(page);
    copy(page, "preview");
    copy(page, "standing");
    const folds = part("preview").querySelectorAll("details");
    if (folds.length === unfolded.length) folds.forEach((details, i) => { details.open = unfolded[i]; });
    part("errors").replaceChildren();
    if (errors.length > 0) showErrors(errors);
  }

  function dropPending() {
    clearTimeout(pause);
    pending?.abort();
  }

  async function refresh() {
    dropPending();
    const request = pending = new AbortController();
    const withGrid = fileInput.files.length > 0;
    const body = new FormData(form);
    body.set("step", "try");
    part("standing").setAttribute("aria-busy", "true");
    // What was typed while a file is on its way would be replaced by its rows.
    part("grid").inert = withGrid;
    try {
      const options = { method: "POST", body, signal: request.signal, headers: { Accept: "text/html" } };
      const response = await fetch(form.action, options);
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      const problem = page.querySelector(".note")?.textContent ?? "Sign in again in another tab, then try once more.";
      if (page.getElementById("editor")) showAnswer(page, withGrid);
      else showErrors([problem]);
    } catch (error) {
      if (request.signal.aborted) return;
      showErrors(["The service could not be reached. What you typed is still here."]);
    }
    if (withGrid) fileInput.value = "";
    part("grid").inert = false;
    part("standing").removeAttribute("aria-busy");
  }

  function refreshSoon() {
    dropPending();
    part("standing").setAttribute("aria-busy", "true");
    pause = setTimeout(refresh, PAUSE_MS);
  }

  // Loaded meals are placed anew once their tour changes, so they are shown only while it is as it was.
  function showMeals(row) {
    const times = [...row.querySelectorAll(":scope > .cell input")];
    for (const cars of row.querySelectorAll(".day-cells input")) {
      const meals = form.elements[cars.name.replace(".cars.", ".meals.")];
      if ("typed" in meals.dataset || meals.defaultValue === "none") continue;
      meals.value = [cars, ...times].some(isChanged) ? "" : meals.defaultValue;
    }
  }

  function showWorkDays(row) {
    const patterns = new Map(JSON.parse(row.parentElement.dataset.patterns));
    const [, offset, name] = row.querySelector("select").value.match(/^(\d+) (.*)$/) ?? [];
    const letters = patterns.get(name);
    row.querySelectorAll(".work-days span").forEach((cell, day) => {
      cell.dataset.letter = letters ? letters[(day + Number(offset)) % letters.length] : "";
    });
  }

  function follow(field) {
    const tour = field.closest(".tour-row");
    const squad = field.closest(".squad-row");
    if (tour) showMeals(tour);
    else if (squad) showWorkDays(squad);
    else field.dataset.typed = "";
    refreshSoon();
  }

  form.addEventListener("input", event => {
    if (event.target === fileInput) refresh();
    else if (event.target.closest("#grid")) follow(event.target);
  });

  form.addEventListener("click", event => {
    const row = event.target.closest("[data-every-day]")?.closest(".tour-row");
    if (!row) return;
    const cells = [...row.querySelectorAll(".day-cells input")];
    const first = cells.find(cell => cell.value !== "")?.value ?? "";
    for (const cell of cells) cell.value = first;
    follow(cells[0]);
  });

  form.addEventListener("submit", event => {
    dropPending();
    if (event.submitter?.value !== "try") return;
    event.preventDefault();
    refresh();
  });

  // The page can be used before this file has arrived.
  form.classList.add("live");
  form.querySelectorAll(".squad-row").forEach(showWorkDays);
  [...form.querySelectorAll("#grid input:not([type=hidden])")].filter(isChanged).forEach(follow);
  if (fileInput.files.length > 0) refresh();
})();
