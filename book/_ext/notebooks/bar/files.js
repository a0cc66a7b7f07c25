// The list of a reader's files: where JupyterLite would spoil or lose one.
import { whileLocked } from "./lock.js";
import { pause } from "./page.js";

const DATED = / \d{4}-\d\d-\d\d at \d\d\.\d\d\.\d\d/;

const exists = (contents, path) => contents.get(path).then(() => true, () => false);

// A free name for a copy, by the reader's clock: "desk 2026-05-31 at 14.05.09.ipynb".
export async function nameOfCopy(contents, path) {
  const local = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
  const date = local.toISOString().slice(0, 19).replace("T", " at ").replaceAll(":", ".");
  const copy = path.replace(DATED, "").replace(/(\.[^./]*)?$/, ` ${date}$1`);
  if (!(await exists(contents, copy))) return copy;
  await pause(1000);
  return nameOfCopy(contents, path);
}

// JupyterLite cannot open a file with such a name.
function checkName(path) {
  if (path.includes("%")) throw new Error("A name cannot hold the sign %.");
}

function guardRenaming(contents) {
  const rename = contents.rename.bind(contents);
  contents.rename = async (from, to) => {
    try {
      checkName(to);
      if (from.endsWith(".ipynb") && !to.endsWith(".ipynb")) {
        throw new Error("The name must end in .ipynb.");
      }
      // JupyterLite would replace it in silence.
      if (await exists(contents, to)) throw new Error(`There is a file named ${to} already.`);
      return await whileLocked(from, () => rename(from, to));
    } catch (error) {
      // Jupyter reads the status of any failure, and then shows its message.
      throw Object.assign(error, { response: { status: 400 } });
    }
  };
}

function guardUploads(contents) {
  const save = contents.save.bind(contents);
  // A notebook's printed text comes as a list of lines, which JupyterLite would join by commas.
  async function upload(path, options) {
    const file = await save(path, options);
    if (!file.content?.cells) return file; // not a notebook, or not yet all of one
    for (const output of file.content.cells.flatMap((cell) => cell.outputs ?? [])) {
      if (Array.isArray(output.text)) output.text = output.text.join("");
    }
    return save(path, { ...file, chunk: undefined });
  }
  contents.save = async (path, options) => {
    checkName(path);
    return whileLocked(path, () => upload(path, options));
  };
}

function guardDeleting(contents) {
  const remove = contents.delete.bind(contents);
  contents.delete = (path) => whileLocked(path, () => remove(path));
}

function dateCopies(contents) {
  const copy = contents.copy.bind(contents);
  async function duplicate(path, folder) {
    const dated = await nameOfCopy(contents, path);
    return contents.rename((await copy(path, folder)).path, dated);
  }
  let last; // one at a time, or two copies could be given one name
  contents.copy = (path, folder) =>
    (last = Promise.allSettled([last]).then(() => duplicate(path, folder)));
}

export function guardFiles(contents) {
  guardRenaming(contents);
  guardUploads(contents);
  guardDeleting(contents);
  dateCopies(contents);
}
