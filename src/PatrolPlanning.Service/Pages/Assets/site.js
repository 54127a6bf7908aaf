// Every page works without this file. It only saves reloads: live progress, and forms that answer in place.
"use strict";

async function fetchPage(address, options) {
  const response = await fetch(address, { headers: { Accept: "text/html" }, ...options });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

function copyPart(page, id) {
  document.getElementById(id).replaceChildren(...page.getElementById(id).childNodes);
}

async function poll() {
  const page = await fetchPage(location.href).catch(() => null);
  if (page && !page.querySelector("[data-poll]")) return location.reload();
  if (page && page.getElementById("progress").textContent !== document.getElementById("progress").textContent) copyPart(page, "progress");
  setTimeout(poll, 700);
}

let pending;

document.addEventListener("submit", async event => {
  const form = event.target, button = event.submitter, id = button?.dataset.swap;
  // The rates are already in the form, so the export need not be sent again.
  if (button && "withoutFiles" in button.dataset) form.querySelector("[type=file]").value = "";
  if (!id) return;
  event.preventDefault();
  pending?.abort();
  pending = new AbortController();
  const part = document.getElementById(id), errors = document.getElementById("errors");
  part.setAttribute("aria-busy", "true");
  try {
    const page = await fetchPage(form.action, { method: "POST", body: new FormData(form, button), signal: pending.signal });
    if (!page.getElementById(id)) throw new Error(page.querySelector(".note")?.textContent ?? "Sign in again in another tab, then try once more.");
    copyPart(page, id);
    errors.replaceChildren();
    if (!part.textContent.trim()) {
      copyPart(page, "errors");
      form.querySelector("details")?.setAttribute("open", "");
      errors.focus();
    }
  } catch (error) {
    if (error.name === "AbortError") return;
    errors.replaceChildren(Object.assign(document.createElement("p"), { className: "note bad", textContent: error.message }));
  }
  part.removeAttribute("aria-busy");
});

let typing;

document.addEventListener("input", event => {
  const id = event.target.closest("[data-press]")?.dataset.press;
  clearTimeout(typing);
  if (id) typing = setTimeout(() => document.getElementById(id).click(), 250);
});

if (document.querySelector("[data-poll]")) setTimeout(poll, 300);
