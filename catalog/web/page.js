// Conveniences only: every page works without them.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function acceptDroppedFiles(chooser) {
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    chooser.files = event.dataTransfer.files;
  });
}

function showProgress(form) {
  const status = form.querySelector("[role=status]");
  const bar = form.querySelector("progress");
  form.addEventListener("submit", () => {
    status.textContent = "Reading…";
    if (bar) bar.hidden = false;
    setInterval(async () => {
      const stage = await (await fetch(form.dataset.progress)).json();
      if (typeof stage !== "string" || !stage) return;
      status.textContent = stage;
      const [done, total] = stage.replaceAll(",", "").match(/\d+/g).slice(-2);
      if (bar) Object.assign(bar, { max: total, value: done });
    }, 400);
  });
  if (form.hasAttribute("data-at-once")) form.requestSubmit();
}

// What is confirmed is what was last shown, so a change must be read again first.
function guardConfirmation(review) {
  review.addEventListener("change", (event) => {
    if (!event.target.name) return;
    for (const button of all("#confirm")) button.disabled = true;
    for (const status of all("[role=status]")) status.textContent = "Changed: read the file again to go on.";
  });
}

function filledIn(form) {
  const entries = [...new FormData(form)].filter(([name, value]) => value && name !== "once");
  return new URLSearchParams(entries);
}

// An answer must not be taken for that of a duty which has since been changed.
function watchDuty(form) {
  const titleBlock = ["project", "item", "revision", "by_whom", "checked_by", "note"];
  form.addEventListener("input", (event) => {
    if (form.method === "get") {
      const next = `${form.getAttribute("action")}?${filledIn(form)}&unasked=yes`;
      document.querySelector(".units [name=next]").value = next;
    }
    if (titleBlock.includes(event.target.name) || !document.querySelector(".answer .downloads")) return;
    document.querySelector(".changed").hidden = false;
    // Its links would bring the old duty back.
    Object.assign(document.querySelector(".answer"), { inert: true }).classList.add("stale");
  });
  // Empty fields would only make the address long.
  form.addEventListener("submit", (event) => {
    const filled = filledIn(form);
    if ((event.submitter?.getAttribute("formmethod") ?? form.method) !== "get") return;
    if ([...filled.keys()].every((name) => ["bare", "project", "part", "manufacturer", "compare"].includes(name))) return;
    event.preventDefault();
    location.assign(`${form.getAttribute("action")}?${filled}`);
  });
  if (matchMedia("(min-width: 60rem)").matches) form.querySelector("[aria-invalid]")?.focus();
}

function drawAsTyped(form) {
  let waiting, latest;
  form.addEventListener("input", () => {
    clearTimeout(waiting);
    waiting = setTimeout(async () => {
      const asked = (latest = fetch(`${form.dataset.sketch}?${filledIn(form)}`));
      const answer = await asked;
      const drawing = await answer.text();
      if (asked !== latest || !answer.ok) return;
      for (const sketch of all(".sketch")) Object.assign(sketch, { innerHTML: drawing, hidden: false });
    }, 120);
  });
}

// A cell that holds something stays in view, so that nothing is sent unseen.
function showCellsOfItsKind(row) {
  const kind = row.querySelector("[name$='.kind']")?.value || "force";
  for (const cell of all("[data-kinds]", row)) {
    const input = cell.querySelector("input, select");
    cell.hidden = !cell.dataset.kinds.split("|").includes(kind) && !input.value;
  }
}

function editRows(list) {
  const rows = all(".row", list);
  const blank = rows.at(-1).cloneNode(true);
  const add = list.querySelector(".add");
  let count = rows.length;
  const prepare = (row) => {
    const remove = row.querySelector(".remove");
    remove.hidden = false;
    remove.addEventListener("click", () => {
      row.remove();
      add.focus();
      list.dispatchEvent(new Event("input", { bubbles: true }));
    });
    row.addEventListener("input", () => showCellsOfItsKind(row));
    showCellsOfItsKind(row);
  };
  rows.forEach(prepare);
  if (rows.length > 1) rows.at(-1).remove();
  add.hidden = false;
  add.addEventListener("click", () => {
    const row = blank.cloneNode(true);
    for (const element of all("*", row)) {
      for (const name of ["id", "name", "for", "aria-describedby"].filter((one) => element.hasAttribute(one))) {
        element.setAttribute(name, element.getAttribute(name).replace(/\.\d+\./, `.${count}.`));
      }
    }
    count += 1;
    const before = all(".row", list);
    row.ariaLabel = row.ariaLabel.replace(/\d+$/, before.length + 1);
    // A segment starts where the last one ends.
    if (list.dataset.rows === "segments" && before.length) {
      row.querySelector("[name$='.start']").value = before.at(-1).querySelector("[name$='.end']").value;
    }
    add.before(row);
    prepare(row);
    all("input, select", row).find((input) => !input.value).focus();
  });
}

function sortAndFilter(section) {
  const body = section.querySelector("tbody");
  const [words, result] = all(".sieve input, .sieve select", section);
  const filter = () => {
    const wanted = words.value.toLowerCase().split(/\s+/);
    for (const row of body.rows) {
      const text = row.cells[0].textContent.toLowerCase();
      row.hidden = !wanted.every((word) => text.includes(word)) || !row.dataset.tone.startsWith(result.value);
    }
    const shown = [...body.rows].filter((row) => !row.hidden).length;
    section.querySelector("[role=status]").textContent = `${shown} of ${body.rows.length}`;
  };
  section.querySelector(".sieve").hidden = false;
  section.addEventListener("input", filter);
  filter();
  for (const title of all("th", section)) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: title.textContent });
    title.replaceChildren(button);
    button.addEventListener("click", () => sortBy(title, body));
  }
}

function sortBy(title, body) {
  const direction = title.ariaSort === "ascending" ? -1 : 1;
  for (const other of title.parentElement.cells) other.ariaSort = null;
  title.ariaSort = direction > 0 ? "ascending" : "descending";
  const text = (row) => row.cells[title.cellIndex].textContent.trim();
  const number = (row) => parseFloat(text(row).replaceAll(",", ""));
  const compare = title.hasAttribute("data-numbers")
    ? (one, other) => number(one) - number(other)
    : (one, other) => text(one).localeCompare(text(other), "en", { numeric: true });
  const [known, unknown] = [true, false].map((hasText) => [...body.rows].filter((row) => !!text(row) === hasText));
  body.append(...known.sort((one, other) => direction * compare(one, other)), ...unknown);
}

all(".drop input").forEach(acceptDroppedFiles);
all("form[data-progress]").forEach(showProgress);
all("#review").forEach(guardConfirmation);
all("#duty").forEach(watchDuty);
all("form[data-sketch]").forEach(drawAsTyped);
all("[data-rows]").forEach(editRows);
all("[data-choices]").forEach(sortAndFilter);
