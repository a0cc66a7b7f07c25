// Running a notebook: starting Python, Run all, Stop, and the report of Chapter 10.
// JupyterLite alone waits for ever on a failed download, and cannot interrupt a cell.
import { RETRY, download, fail, part, pause, recover, say, until } from "./page.js";

const PATIENCE = 90_000; // milliseconds, after which a load may have stalled
const SETTLING = 1000; // for Jupyter to finish drawing and scrolling after a run
// Neither leaves a name among the reader's.
const IMPORTS = `exec("import tempctrl, mpmath, pandas, matplotlib.pyplot", {})`;
const REPORT = `exec("""
from tempctrl.cli.page import report
print(report(model, start, price, fixed_term), end="")
""", dict(globals()))`;

let stops = 0;

const hasTag = (cell, tag) => cell.model.getMetadata("tags")?.includes(tag);

function allowRuns(allowed) {
  part("run").disabled = part("report").disabled = !allowed;
}

// Run code out of sight. Gives what it printed, or throws its error.
async function execute(panel, code) {
  const kernel = await until(() => panel.sessionContext.session?.kernel);
  const request = kernel.requestExecute({ code, store_history: false });
  let printed = "";
  request.onIOPub = ({ content }) => {
    if (content.name === "stdout") printed += content.text;
  };
  const { content } = await request.done;
  if (content.status !== "ok") throw new Error(content.evalue);
  return printed;
}

async function load(panel, ready) {
  const settings = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const { pyodideUrl } = Object.values(settings.litePluginSettings).find((s) => s.pyodideUrl);
  const { host } = new URL(pyodideUrl, location); // a site may host Python itself
  if (!stops) {
    say(`Loading Python and its libraries from ${host}: about 40 MB, on the first visit only.`);
  }
  fetch(pyodideUrl)
    .then((answer) => answer.ok || Promise.reject())
    .catch(() => fail(`Python could not be loaded from ${host}. ${RETRY}`));
  const slow = `This is taking long, and a download may have failed. ${RETRY}`;
  const timer = setTimeout(() => say(slow, true), PATIENCE);
  try {
    await execute(panel, IMPORTS);
    recover(ready);
    allowRuns(true);
    part("stop").disabled = false;
  } catch {
    fail(`Part of Python did not load, from ${host} or from this site. ${RETRY}`);
  }
  clearTimeout(timer);
}

async function explainError(notebook) {
  await pause(SETTLING);
  const isError = (output) => output.output_type === "error";
  const cell = notebook.widgets.find(({ model }) => model.outputs?.toJSON().some(isError));
  if (!cell) return "The run was interrupted.";
  notebook.activeCellIndex = notebook.widgets.indexOf(cell);
  if (cell.hasClass("book-check")) {
    cell.node.scrollIntoView({ block: "center" });
    return "The run stopped at a folded check, which expects the book’s own numbers.";
  }
  cell.outputArea.node.scrollIntoView({ block: "center" });
  return "The run stopped at a cell with an error.";
}

// Run every cell, and then `finish`, which gives the last word.
async function runAll(app, panel, finish) {
  const before = stops;
  allowRuns(false);
  say("Running every cell…");
  const outcome = await app.commands
    .execute("notebook:run-all-cells")
    .then((finished) => (finished ? finish() : explainError(panel.content)))
    .catch((error) => `That did not work: ${error.message}`);
  if (stops !== before) return;
  say(outcome);
  allowRuns(true);
}

async function report(panel) {
  say("Writing the report…");
  download("report.html", await execute(panel, REPORT), "text/html");
  return "The report is in your downloads, as report.html.";
}

async function stop(panel) {
  stops += 1;
  allowRuns(false);
  part("stop").disabled = true;
  say("Stopped. Starting Python again…");
  await panel.sessionContext.restartKernel();
  await load(panel, "Ready. Your edits are kept, but Python starts afresh: run from the top.");
}

export async function offerRuns(app, panel) {
  const cells = panel.content.widgets;
  // A check's output is an exercise's answer, so bar.css shows it only with the check's code.
  for (const cell of cells) cell.toggleClass("book-check", Boolean(hasTag(cell, "hide-cell")));
  // Chapter 10 is known by its parameters, as a reader's copy may have any name.
  part("report").hidden = !cells.some(
    (cell) => hasTag(cell, "parameters") && cell.model.sharedModel.source.includes("fixed_term"),
  );
  part("run").onclick = () => runAll(app, panel, () => "Every cell has run. Run all again after an edit.");
  part("report").onclick = () => runAll(app, panel, () => report(panel));
  part("stop").onclick = () => stop(panel);
  await load(panel, "Ready. Python runs on your own device, and edits are saved in this browser.");
}
