// The bar's parts and its line of status, and what the other modules share.
export const RETRY = "Check your connection and any content blocker, then reload this page.";
export const PATH = new URLSearchParams(location.search).get("path") ?? ""; // of the open file

let failed = false;

export const part = (name) => document.getElementById(`book-${name}`);

// A screen reader repeats a status whenever it is written to.
export function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function say(text, problem = false) {
  if (failed) return;
  part("status").textContent = text;
  part("status").className = problem ? "problem" : "";
  part("way-out").hidden = !problem;
}

// Say what went wrong, and nothing more until it is put right.
export function fail(text) {
  say(text, true);
  failed = true;
}

export function recover(text) {
  failed = false;
  say(text);
}

// Name a copy of the reader's work, on a line that stays.
export function sayKept(what, path) {
  const link = part("copy");
  Object.assign(link, { textContent: path, href: `?path=${encodeURIComponent(path)}` });
  part("kept").replaceChildren(`${what} kept in Your files, as `, link, ".");
  part("kept").hidden = false;
}

export const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));

export async function until(find) {
  while (!find()) await pause(100);
  return find();
}

export function download(name, text, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}
