// Keeping a reader's work: downloading it, and restoring the book's version with no loss.
import { PATH, download, part, say, sayKept } from "./page.js";
import { keepCopy, nextCopy, save } from "./saving.js";

const RESTORED = `restored ${location.pathname} ${PATH}`; // keeps the copy's name over the reload

export function offerDownload({ model }) {
  const text = () => `${JSON.stringify(model.toJSON(), null, 1)}\n`;
  part("download").onclick = () =>
    download(PATH.split("/").pop(), text(), "application/x-ipynb+json");
  part("download").disabled = false;
}

async function restore(model, book) {
  const copy = await nextCopy();
  if (!confirm(`Restore the book’s version? Yours is kept in Your files, as “${copy}”.`)) return;
  try {
    if (!(await save())) throw new Error("it was not saved");
    await keepCopy(copy);
  } catch {
    return say("Nothing was restored, as no copy of your version could be kept.", true);
  }
  model.fromJSON(book);
  if (!(await save())) return;
  sessionStorage.setItem(RESTORED, copy);
  location.reload(); // for a new kernel too
}

export async function offerOriginal({ model }) {
  const name = encodeURIComponent(PATH);
  const answer = await fetch(`../files/${name}`, { cache: "no-cache" });
  if (!answer.ok) {
    part("own").textContent = `This is your own notebook, ${PATH}.`;
    part("own").hidden = false;
    return;
  }
  const book = await answer.json();
  part("back").href = `../../notebooks/${name.replace(/ipynb$/, "html")}`;
  part("newer").hidden = book.metadata.edition === model.getMetadata("edition");
  part("restore").hidden = false;
  part("restore").onclick = () => restore(model, book);

  const copy = sessionStorage.getItem(RESTORED);
  sessionStorage.removeItem(RESTORED);
  if (copy) sayKept("The book’s version was restored. Yours is", copy);
}
