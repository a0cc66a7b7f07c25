// Runs the package under Pyodide, off the page's thread. The first message names the runtime;
// each later one is a form to answer.

async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  return response.arrayBuffer();
}

async function load(runtime) {
  // Pyodide waits for ever if one of its own downloads fails, so try the large ones here first.
  const [{ loadPyodide }, archive] = await Promise.all([
    import(`${runtime}pyodide.mjs`),
    download("tempctrl.zip"),
    download(`${runtime}pyodide.asm.wasm`),
    download(`${runtime}python_stdlib.zip`),
  ]);
  const pyodide = await loadPyodide({ indexURL: runtime });
  pyodide.unpackArchive(archive, "zip");
  return pyodide.pyimport("tempctrl.browser.calculator").replies;
}

let loading;

onmessage = async ({ data }) => {
  if (data.runtime) {
    loading = load(data.runtime);
    loading.then(
      () => postMessage({ ready: true }),
      (error) => postMessage({ failed: String(error) }),
    );
    return;
  }
  const replies = await loading;
  try {
    for (const reply of replies(JSON.stringify(data.fields))) postMessage(JSON.parse(reply));
  } catch (error) {
    postMessage({ error: `This case is too large for the browser (${error.type ?? error.name}).` });
  }
  postMessage({ done: true });
};
