// The calculator's page: its answer, its buttons, its menu of the paper's rows, and its address.

import { drawChart, drawPlan, drawQueueChart } from "charts";
import { LiveForm, offerCopy, renew, setText } from "form";
import SETTINGS from "settings";

const form = document.getElementById("calc-form");
const find = (id) => document.getElementById(`calc-${id}`);
const { rows, known } = SETTINGS;
const live = new LiveForm(form, { task: "calculator", known, show });
const link = () => new URL(`?${new URLSearchParams(new FormData(form))}`, location).href;

function show({ answer = {}, queue, threshold, plan, length }) {
  const term = find("fixed_term").checked;
  form.classList.toggle("term", term);
  form.classList.toggle("never", answer.best === null);
  for (const name of ["saved_cost", "threshold"]) setText(form.elements[name], answer[name]);
  for (const id of ["sentence", "python", "command"]) {
    renew(find(id), answer[id], setText);
    find(`copy-${id}`).disabled = !answer[id];
  }
  const row = rows.find(({ fields }) => live.holds({ ...live.values(), ...fields }));
  const source = `Printed in ${row?.name}${term ? ", for a random length" : ""}`;
  setText(find("printed"), row && `${source}: saving ${row.saved}, threshold ${row.threshold}.`);
  find("row").value = row?.name ?? "";

  renew(find("chart-queue"), queue, drawQueueChart, answer.best);
  renew(find("chart-plan"), plan, drawPlan);
  renew(find("chart-threshold"), threshold, drawChart, {
    label: "threshold used",
    large: (used) => used === answer.best,
  });
  renew(find("chart-length"), length, drawChart, {
    label: term ? "term" : "mean length",
    log: true,
    large: (_, n) => 2 * n + 1 === length[0].length,
  });
}

form.addEventListener("input", ({ target }) => {
  if (target === find("row")) {
    live.fill(rows.find(({ name }) => name === target.value)?.fields ?? {});
  }
  live.ask();
  // Last, as some browsers refuse to change the address many times a second.
  history.replaceState(null, "", link());
});

function followAddress() {
  const fields = Object.fromEntries(new URLSearchParams(location.search));
  live.fill({ ...known.fields, fixed_term: "", ...fields });
  live.ask();
}

// After a link to a heading, Back and Forward change the address without loading the page.
addEventListener("popstate", followAddress);

find("reset").onclick = () => {
  history.replaceState(null, "", location.pathname);
  followAddress();
};
offerCopy(find("copy-link"), link);
for (const id of ["sentence", "python", "command"]) {
  offerCopy(find(`copy-${id}`), () => find(id).textContent);
}

for (const row of rows) find("row").add(new Option(row.name, row.name));
followAddress();
