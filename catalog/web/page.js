// Conveniences only: every page works without them.
"use strict";

const chooser = document.querySelector(".drop input");
if (chooser) {
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    chooser.files = event.dataTransfer.files;
  });
}

for (const form of document.querySelectorAll("form[data-progress]")) {
  const status = document.querySelector("[role=status]");
  form.addEventListener("submit", () => {
    status.textContent = "Reading…";
    setInterval(async () => {
      const stage = await (await fetch(form.dataset.progress)).json();
      if (typeof stage === "string" && stage) status.textContent = stage;
    }, 700);
  });
  if (form.hasAttribute("data-at-once")) form.requestSubmit();
}

// What is confirmed is what was last shown, so a change must be read again first.
const review = document.querySelector("#review");
review?.addEventListener("change", () => {
  const confirm = document.querySelector("#confirm");
  if (confirm) confirm.disabled = true;
  document.querySelector("[role=status]").textContent = "Changed: read the file again to go on.";
});
