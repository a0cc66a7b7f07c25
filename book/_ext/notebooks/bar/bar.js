// The bar above JupyterLite's three pages: a notebook, the reader's files, and any other file.
import { guardFiles } from "./files.js";
import { offerDownload, offerOriginal } from "./keeping.js";
import { PATH, RETRY, fail, part, say, until } from "./page.js";
import { offerRuns } from "./running.js";
import { claimFile, saveEachEdit } from "./saving.js";

const PATIENCE = 90_000; // milliseconds, after which a load may have stalled
const GONE = "#gone";

// After a right click on a cell's code, Jupyter's menu would cut or delete the cell chosen before.
function chooseOnRightClick(notebook) {
  notebook.node.addEventListener("contextmenu", ({ target }) => {
    const cell = notebook.widgets.find(({ node }) => node.contains(target));
    if (!cell || notebook.isSelectedOrActive(cell)) return;
    notebook.deselectAll();
    notebook.activeCellIndex = notebook.widgets.indexOf(cell);
  });
}

async function start() {
  const gone = location.hash === GONE;
  const isList = part("bar").dataset.app === "tree";
  if (!isList) await claimFile();
  const timer = setTimeout(() => say(`This is taking long. ${RETRY}`, true), PATIENCE);
  const app = await until(() => window.jupyterapp);
  await app.started;
  clearTimeout(timer);
  const { contents } = app.serviceManager;
  if (isList) {
    guardFiles(contents);
    return say(
      (gone ? "There is no such file: it may have been renamed. " : "") +
        "These files are in this browser alone: download any that you want to keep. " +
        "The book’s chapters are always listed, so deleting one discards only your edits.",
    );
  }

  const found = await contents.get(PATH).catch(() => null);
  // Jupyter would offer to save the file that is not there.
  if (!found || found.type === "directory") return location.replace(`${part("files").href}${GONE}`);
  const panel = await until(() => app.shell.currentWidget);
  await panel.context.ready;
  saveEachEdit(app, panel);
  if (!panel.sessionContext) return say(`This is ${PATH}. Any edit is saved in this browser.`);
  chooseOnRightClick(panel.content);
  offerDownload(panel.context);
  offerOriginal(panel.context);
  await offerRuns(app, panel);
}

new ResizeObserver(() => {
  document.body.style.setProperty("--book-bar-height", `${part("bar").offsetHeight}px`);
  dispatchEvent(new Event("resize")); // or Jupyter would keep its layout
}).observe(part("bar"));
start().catch((error) => fail(`Jupyter did not start (${error.message}). Reload this page.`));
