// Saving each edit, while this is the one tab that edits the file, and giving way to another tab.
import { nameOfCopy } from "./files.js";
import { lockToEdit, openFiles, takeOver } from "./lock.js";
import { PATH, part, pause, say, sayKept, until, write } from "./page.js";

// In milliseconds.
const SAVE_INTERVAL = 500;
const LOOK_INTERVAL = 1000;

let lock, contents, context;
let editing = true;
// Counted here, as Jupyter's own flag misses an edit that is made during a save.
let edits = 0;
let editsKept = 0;
let saving = Promise.resolve();

// The lock is not enough: a cell may write to the file, and plain HTTP has no locks.
async function isOurs() {
  const stored = await contents.get(PATH, { content: false }).catch(() => null);
  return lock?.held && stored?.last_modified === context.contentsModel.last_modified;
}

async function store() {
  if (!context || !(await isOurs())) {
    giveWay();
    return false;
  }
  const count = edits;
  if (count > editsKept) await context.save();
  editsKept = count;
  return true;
}

// Gives whether it worked; Jupyter shows a failure. One at a time, or it would report a conflict.
export function save() {
  saving = saving.then(store).catch(() => false);
  return saving;
}

// A copy goes at the top of Your files, as the file's own folder may be gone.
export const nextCopy = () => nameOfCopy(contents, PATH.split("/").pop());

export function keepCopy(path) {
  const { model } = context;
  const file = model.cells
    ? { type: "notebook", format: "json", content: model.toJSON() }
    : { type: "file", format: "text", content: model.toString() };
  return contents.save(path, { name: path, ...file });
}

async function keepLastEdits() {
  try {
    const copy = await nextCopy();
    await keepCopy(copy);
    editsKept = edits;
    sayKept("Your last edits in this tab are", copy);
  } catch {
    part("unsaved").hidden = false;
  }
}

async function offerTakingOver() {
  const thing = part("bar").dataset.app === "notebooks" ? "notebook" : "file";
  const button = part("take-over");
  button.disabled = false;
  button.onclick = async () => {
    button.disabled = true;
    write(part("elsewhere"), "Waiting for the other tab to save…");
    await takeOver(PATH);
    location.reload(); // to read what it saved
  };
  while (true) {
    const text = (await openFiles()).includes(PATH)
      ? `This ${thing} is open in another tab, and only one tab can edit it at a time.`
      : `This ${thing} was in use elsewhere. You can edit it here now.`;
    if (button.disabled) return;
    write(part("elsewhere"), text);
    await pause(LOOK_INTERVAL);
  }
}

// The notebook is hidden first, so that no edit can follow the last save.
async function giveWay() {
  if (!editing) return;
  editing = false;
  document.body.classList.add("book-waiting");
  await save();
  lock?.release();
  if (edits > editsKept) await keepLastEdits();
  await offerTakingOver();
}

export async function claimFile() {
  const warn = (event) => {
    event.stopImmediatePropagation(); // Jupyter would go by its own flag
    if (edits > editsKept) event.preventDefault();
  };
  addEventListener("beforeunload", warn, { capture: true });
  addEventListener("pageshow", ({ persisted }) => {
    if (persisted && edits === editsKept) location.reload(); // its lock ended when it was left
  });
  document.body.inert = true;
  lock = await lockToEdit(PATH, giveWay).finally(() => (document.body.inert = false));
  if (!lock) giveWay();
}

function saveOnRequest() {
  addEventListener("keydown", async (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
    event.preventDefault(); // the browser would save the page around the notebook
    if (await save()) say("Saved in this browser, as every edit is.");
  });
  // A phone may freeze a tab as soon as it is out of sight.
  document.addEventListener("visibilitychange", () => edits > editsKept && save());
  for (const link of part("bar").querySelectorAll("a")) {
    link.onclick = async (event) => {
      if (!editing || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      if (edits > editsKept) await save();
      if (editing) location.assign(link.href); // or else there is something to read first
    };
  }
}

export async function saveEachEdit(app, panel) {
  ({ contents } = app.serviceManager);
  ({ context } = panel);
  const count = () => editing && (edits += 1);
  if (context.model.dirty) count(); // a quick reader may have begun already
  context.model.contentChanged.connect(count);
  saveOnRequest();
  while (editing) {
    const tried = edits;
    if (tried > editsKept) await save();
    await pause(SAVE_INTERVAL);
    await until(() => edits > tried);
  }
}
