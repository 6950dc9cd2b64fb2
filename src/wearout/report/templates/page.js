"use strict";

// Paper cannot be unfolded.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const part of folded) part.open = true;
});
addEventListener("afterprint", () => {
  for (const part of folded) part.open = false;
});

const search = document.getElementById("search");
const collator = new Intl.Collator("en", { numeric: true });

function sortKey(cell) {
  if (cell.classList.contains("text")) return cell.textContent;
  return Number((cell.dataset.order ?? cell.textContent).replace("inf", "Infinity"));
}

function compare(a, b, sign) {
  if (typeof a === "string") return sign * collator.compare(a, b);
  // A missing number goes last in either direction.
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
  return sign * ((a > b) - (a < b));
}

function enliven(fleet) {
  const body = fleet.querySelector("tbody");
  const headers = [...fleet.querySelectorAll("th")];
  const tally = fleet.querySelector(".tally");
  const showAll = tally.querySelector("button");
  const ranked = [...body.rows];
  const labelOf = (row) => row.querySelector(".text").textContent.toLowerCase();
  let rows = ranked;
  let limit = Number(fleet.dataset.shown);

  function filter() {
    const wanted = search ? search.value.trim().toLowerCase() : "";
    let found = 0;
    for (const row of rows) {
      const hide = (wanted !== "" && !labelOf(row).includes(wanted)) || ++found > limit;
      if (row.hidden !== hide) row.hidden = hide;
    }
    const shown = Math.min(found, limit);
    const total = `${found.toLocaleString("en")}${wanted ? " matching" : ""}`;
    tally.firstChild.textContent = found ? `Showing ${shown.toLocaleString("en")} of ${total}.` : "No match.";
    tally.hidden = shown === rows.length;
    showAll.hidden = shown === found;
  }

  function sort(header) {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows = ranked
      .map((row) => [sortKey(row.cells[header.cellIndex]), row])
      .sort(([a], [b]) => compare(a, b, sign))
      .map(([, row]) => row);
    body.replaceChildren();
    for (const row of rows) body.append(row);
    filter();
  }

  for (const header of headers) header.addEventListener("click", () => sort(header));
  showAll.addEventListener("click", () => {
    limit = Infinity;
    filter();
  });
  search?.addEventListener("input", filter);
  filter();
}

if (search) search.hidden = false;
document.querySelectorAll(".fleet").forEach(enliven);
