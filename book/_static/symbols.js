// A panel with the meanings of a formula's symbols. Any formula can be tapped; only those on a
// line of their own are tab stops.
(() => {
  const { list, rows } = JSON.parse(document.getElementById("meanings").textContent);
  const FORMULA = "article .math[class*='symbol-']";
  const panel = document.createElement("aside");
  panel.id = "symbol-panel";
  panel.hidden = true;
  panel.setAttribute("aria-label", "Symbols of the formula");
  panel.innerHTML = `<header><a href="${list}">All symbols</a><button type="button">Close</button></header>
    <dl class="mathjax_process" aria-live="polite"></dl>`;
  document.body.append(panel);
  const meanings = panel.querySelector("dl");
  let current = null;
  let typeset = Promise.resolve();

  function close() {
    current?.classList.remove("explained");
    current = null;
    panel.hidden = true;
  }

  async function fill(formula) {
    await MathJax.startup.promise;
    if (formula !== current) return;
    MathJax.typesetClear([meanings]);
    meanings.innerHTML = [...formula.className.matchAll(/\bsymbol-(\d+)/g)]
      .map(([, n]) => `<dt>${rows[n][0]}</dt><dd>${rows[n][1]}</dd>`)
      .join("");
    panel.hidden = false;
    panel.scrollTop = 0;
    await MathJax.typesetPromise([meanings]);
    const covered = formula.getBoundingClientRect().bottom + 12 - panel.getBoundingClientRect().top;
    if (covered > 0 && formula === current) scrollBy({ top: covered, behavior: "instant" });
  }

  function show(formula) {
    if (formula === current) return;
    current?.classList.remove("explained");
    (current = formula).classList.add("explained");
    typeset = typeset.then(() => fill(formula)).catch(console.error);
  }

  document.querySelectorAll(`div:is(${FORMULA})`).forEach((formula) => (formula.tabIndex = 0));
  document.querySelector(".btn-symbols[href^='#']")?.removeAttribute("target");
  addEventListener("click", ({ target }) => {
    const formula = target.closest(FORMULA);
    if (formula && !target.closest("a, summary")) show(formula);
    else if (!target.closest("#symbol-panel dl") && target !== panel) close();
  });
  // Not on any focus: following a link to an equation focuses it too.
  addEventListener("keyup", ({ key, target }) => {
    if (key !== "Tab" || panel.contains(target)) return;
    if (target.matches(FORMULA)) show(target);
    else close();
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && close());
})();
