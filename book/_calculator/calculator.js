// The calculator's page: its answer, its sliders, its menu of the paper's rows, and its address.

(() => {
  const form = document.getElementById("calc-form");
  const find = (id) => document.getElementById(`calc-${id}`);
  const sliders = [...form.querySelectorAll("input[type=range]")];
  const { rows, known } = SETTINGS.calculator;
  const live = new LiveForm(form, { task: "calculator", known, show });

  function show({ answer = {}, queue, threshold, plan, length }) {
    const term = find("fixed_term").checked;
    form.classList.toggle("term", term);
    for (const name of ["saved_cost", "threshold"]) setText(form.elements[name], answer[name]);
    for (const id of ["sentence", "python", "command"]) setText(find(id), answer[id]);
    const row = rows.find(({ fields }) => live.holds({ ...live.values(), ...fields }));
    const source = `Printed in ${row?.name}${term ? ", for a random length" : ""}`;
    setText(find("printed"), row && `${source}: saving ${row.saved}, threshold ${row.threshold}.`);
    find("row").value = row?.name ?? "";

    for (const chart of form.querySelectorAll(".live-chart")) chart.replaceChildren();
    if (queue) drawQueueChart(find("chart-queue"), queue, answer.best);
    if (plan) drawPlan(find("chart-plan"), plan);
    if (threshold) {
      const large = (used) => used === answer.best;
      drawChart(find("chart-threshold"), threshold, { label: "threshold used", large });
    }
    if (length) {
      drawChart(find("chart-length"), length, {
        label: term ? "length of the term" : "expected length of control",
        log: true,
        large: (_, n) => 2 * n + 1 === length[0].length,
      });
    }
  }

  function fill(fields) {
    live.fill(fields);
    sliders.forEach(centre);
  }

  // A slider multiplies the value that was last typed or loaded.
  function centre(slider) {
    slider.value = 0;
    slider.dataset.centre = form.elements[slider.dataset.field].value.replace(",", ".");
    slider.disabled = !(Number(slider.dataset.centre) > 0);
    slider.setAttribute("aria-valuetext", slider.dataset.centre);
  }

  form.addEventListener("input", ({ target }) => {
    if (target === find("row")) {
      fill(rows.find(({ name }) => name === target.value)?.fields ?? {});
    } else if (sliders.includes(target)) {
      const value = target.dataset.centre * target.dataset.reach ** target.value;
      form.elements[target.dataset.field].value = Number(value.toPrecision(3));
      target.setAttribute("aria-valuetext", value.toPrecision(3));
    } else {
      sliders.filter(({ dataset }) => dataset.field === target.name).forEach(centre);
    }
    live.ask();
    // Last, as some browsers refuse to change the address many times a second.
    history.replaceState(null, "", `?${new URLSearchParams(new FormData(form))}`);
  });

  for (const row of rows) find("row").add(new Option(row.name, row.name));
  fill(Object.fromEntries(new URLSearchParams(location.search)));
  live.ask();
})();
