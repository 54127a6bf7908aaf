// Every page works without this file. It only saves reloads: live progress, and forms that answer in place.
"use strict";

const FIRST_POLL_MS = 300;
const POLL_MS = 700;
const TYPING_PAUSE_MS = 250;

async function fetchPage(address, options) {
  const response = await fetch(address, { headers: { Accept: "text/html" }, ...options });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return { response, page };
}

function copyPart(page, id) {
  document.getElementById(id).replaceChildren(...page.getElementById(id).childNodes);
}

// In place, because a reload would cancel a link or a form that the person has just used.
function showOutcome(page) {
  const inHeader = document.activeElement?.closest("header");
  copyPart(page, "main");
  document.title = page.title;
  if (inHeader) return;
  const heading = document.querySelector("h1");
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
}

function showProgress(page) {
  const text = from => from.getElementById("progress").textContent;
  if (text(page) !== text(document)) copyPart(page, "progress");
}

async function poll() {
  const fetched = await fetchPage(location.href).catch(() => null);
  // A service that is away for a moment has not finished the work.
  if (fetched && fetched.response.status < 500) {
    if (new URL(fetched.response.url).pathname === "/sign-in") return location.reload();
    if (!fetched.page.querySelector("[data-poll]")) return showOutcome(fetched.page);
    showProgress(fetched.page);
  }
  setTimeout(poll, POLL_MS);
}

let pending;
let typing;

// What was asked for earlier must not land on what was typed or sent since.
function dropPending() {
  clearTimeout(typing);
  pending?.abort();
}

function pressSoon(field) {
  const button = document.getElementById(field.closest("[data-press]")?.dataset.press);
  if (!button) return;
  dropPending();
  document.getElementById(button.dataset.swap).setAttribute("aria-busy", "true");
  typing = setTimeout(() => button.click(), TYPING_PAUSE_MS);
}

document.addEventListener("submit", async event => {
  const form = event.target, button = event.submitter, id = button?.dataset.swap;
  // The rates are already in the form, so the export need not be sent again.
  if (button && "withoutFiles" in button.dataset) form.querySelector("[type=file]").value = "";
  dropPending();
  if (!id) return;
  event.preventDefault();
  pending = new AbortController();
  const part = document.getElementById(id), errors = document.getElementById("errors");
  part.setAttribute("aria-busy", "true");
  try {
    const request = { method: "POST", body: new FormData(form, button), signal: pending.signal };
    const { page } = await fetchPage(form.action, request);
    if (!page.getElementById(id)) throw new Error(page.querySelector(".note")?.textContent ?? "Sign in again in another tab, then try once more.");
    const inUse = part.contains(document.activeElement) ? document.activeElement.name : null;
    copyPart(page, id);
    if (inUse) form.elements[inUse]?.focus?.();
    errors.replaceChildren();
    const isEmpty = !part.textContent.trim();
    if (isEmpty || page.getElementById("errors").textContent.trim()) {
      copyPart(page, "errors");
      if (isEmpty || page.querySelector("form details[open]")) form.querySelector("details")?.setAttribute("open", "");
      errors.focus();
    }
  } catch (error) {
    if (error.name === "AbortError") return;
    errors.replaceChildren(Object.assign(document.createElement("p"), { className: "note bad", textContent: error.message }));
  }
  part.removeAttribute("aria-busy");
});

// Column 3 of one file is not column 3 of the next. Hidden choices stay: their file is being chosen again.
function forgetColumns() {
  for (const list of document.querySelectorAll("[data-of-file] select")) list.value = "";
}

document.addEventListener("input", event => {
  if (event.target.type === "file") forgetColumns();
  pressSoon(event.target);
});

// The page can be used before this file has arrived.
for (const field of document.querySelectorAll("input[data-press], [data-press] input")) {
  if (field.value !== field.defaultValue) pressSoon(field);
}

if (document.querySelector("[data-poll]")) setTimeout(poll, FIRST_POLL_MS);
