// Keyboard shortcuts and small guards. Every page works without this file.
"use strict";

function step(by) {
  const rows = [...document.querySelectorAll("[data-row]")];
  rows[Math.max(rows.indexOf(document.activeElement) + by, 0)]?.focus();
}

document.addEventListener("keydown", (event) => {
  if (event.isComposing || event.altKey) return;
  const target = document.querySelector(`[data-key="${CSS.escape(event.key ?? "")}"]`);
  if (event.key === "Escape") {
    document.querySelector(".menu[open]")?.removeAttribute("open");
    document.activeElement.blur();
  } else if (event.key === "Enter") {
    if (event.ctrlKey || event.metaKey) target?.click();
  } else if (event.ctrlKey || event.metaKey || event.target.matches("input, select, textarea")) {
    return;
  } else if (event.key === "j" || event.key === "k") {
    step(event.key === "j" ? 1 : -1);
  } else if (target) {
    event.preventDefault();
    target.focus();
    target.matches("input") ? target.select() : target.click();
  }
});

// A quote no longer holds once its form is edited.
document.querySelector("form.entry")?.addEventListener("input", () => {
  const confirm = document.querySelector("button[name=confirm]");
  if (!confirm) return;
  confirm.disabled = true;
  confirm.closest(".quote").classList.add("stale");
});
