// Shows the passage that a search found: opens its folds, marks the words and scrolls to them.
(() => {
  const asked = new URLSearchParams(location.search);
  if (!asked.has("passage")) return;
  // As search.py counts them.
  const kinds = "article :is(h1, h2, h3, p:not(tr p), tr, dt, pre, summary)";
  const passages = [...document.querySelectorAll(kinds)].filter((part) => part.textContent.trim());
  const words = (asked.get("mark") ?? "").split(" ");
  // A link that was kept may be to an earlier edition of the page, whose passages had other numbers.
  const holds = (part) => words.some((word) => part?.textContent.includes(word));
  const numbered = passages[asked.get("passage")];
  const passage = holds(numbered) ? numbered : (passages.find(holds) ?? numbered);
  if (!passage) return;

  function markWords() {
    const walker = document.createTreeWalker(passage, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    for (const text of texts.filter(({ parentElement }) => !parentElement.closest(".math"))) {
      const pieces = text.data.split(/([\p{Letter}\p{Number}]+)/u).map((piece) => {
        if (!piece || !words.includes(piece)) return piece;
        return Object.assign(document.createElement("mark"), { textContent: piece });
      });
      text.replaceWith(...pieces);
    }
    passage.normalize();
  }

  markWords();
  for (let fold = passage.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  // Typesetting changes the height of everything above it. Back and Reload keep the reader's place.
  addEventListener("load", async () => {
    await window.formulas.ready;
    if (performance.getEntriesByType("navigation")[0]?.type === "navigate" && !location.hash) {
      (passage.querySelector("mark") ?? passage).scrollIntoView({ behavior: "instant", block: "center" });
    }
  });
})();
