"use strict";
// Makes the filters of a review work. A later call takes the place of an earlier one.
function setUpReview() {
  const [filters, search, verdict, direction, shown] =
      ["filters", "search", "verdict", "direction", "shown"].map((id) => document.getElementById(id));
  const changes = [...document.querySelectorAll(".change")].map((element) => ({
    element,
    text: `${element.firstElementChild.textContent} ${element.querySelector(".others")?.textContent ?? ""}
           ${element.dataset.kind} ${element.id}`.toLowerCase(),
  }));

  function applyFilters() {
    const words = search.value.toLowerCase().split(/\s+/);
    let count = 0;
    for (const {element, text} of changes) {
      const fits = !verdict.value || direction.value.split(" ").some((way) => element.dataset[way] === verdict.value);
      element.hidden = !fits || !words.every((word) => text.includes(word));
      count += element.hidden ? 0 : 1;
    }
    shown.textContent = `${count} of ${changes.length} shown`;
  }

  filters.hidden = changes.length === 0;
  filters.addEventListener("input", applyFilters);
  applyFilters();

  document.onkeydown = (event) => {
    if (event.key !== "/" || event.target.matches("input, textarea") || !search.isConnected) return;
    event.preventDefault();
    search.focus();
  };

  // Paper cannot be unfolded.
  let folded = [];
  window.onbeforeprint = () => {
    folded = changes.filter(({element}) => !element.open);
    for (const {element} of folded) element.open = true;
  };
  window.onafterprint = () => {
    for (const {element} of folded) element.open = false;
  };
}
