// One tab at a time may change a file: the one that holds its Web Lock.
// A page that is served over plain HTTP has no locks, and there every request is granted.
import { pause } from "./page.js";

// In milliseconds. A page that was just left or reloaded needs a moment to give up its lock.
const RETRY_INTERVAL = 200;
const LEAVING = 1600;
const ANSWERING = 5000; // after which the other tab is taken to be frozen

// Sites at one origin share their locks, but not their files.
const SITE = new URL("..", import.meta.url).href;
const tabs = new BroadcastChannel(SITE);

// Gives the lock, or null. Its `ended` settles when it is released, or taken by force.
function request(path, options) {
  return new Promise((resolve, reject) => {
    const lock = { held: true };
    const released = new Promise((release) => (lock.release = release));
    const hold = (granted) => {
      resolve(granted && lock);
      return granted && released;
    };
    lock.ended = (navigator.locks?.request(SITE + path, options, hold) ?? hold(true))
      .catch(reject)
      .then(() => (lock.held = false));
  });
}

async function acquire(path, patience) {
  for (let waited = 0; waited <= patience; waited += RETRY_INTERVAL) {
    const lock = await request(path, { ifAvailable: true });
    if (lock) return lock;
    await pause(RETRY_INTERVAL);
  }
  return null;
}

// Gives the lock, or null. `giveWay` is called when another tab asks for it, and when it ends.
export async function lockToEdit(path, giveWay) {
  const lock = await acquire(path, LEAVING);
  if (!lock) return null;
  tabs.onmessage = ({ data }) => data === path && giveWay();
  lock.ended.then(giveWay);
  addEventListener("pagehide", lock.release); // the browser may keep the page, for Back
  return lock;
}

// Ask the tab that has the lock to save and let go. If it does not answer, take the lock by force.
export async function takeOver(path) {
  tabs.postMessage(path);
  const lock = (await acquire(path, ANSWERING)) ?? (await request(path, { steal: true }));
  lock.release();
}

// The files whose lock some tab holds.
export async function openFiles() {
  const { held = [] } = (await navigator.locks?.query()) ?? {};
  const ours = held.filter(({ name }) => name.startsWith(SITE));
  return ours.map(({ name }) => name.slice(SITE.length));
}

// Do `change` under the lock of a file or folder. Throws if the file, or one in the folder, is open.
export async function whileLocked(path, change) {
  const lock = await acquire(path, LEAVING);
  try {
    const inUse = lock ? (await openFiles()).find((file) => file.startsWith(`${path}/`)) : path;
    if (inUse) throw new Error(`${inUse} is open in another tab. Close that tab, and try again.`);
    return await change();
  } finally {
    lock?.release();
  }
}
