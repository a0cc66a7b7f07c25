// Written into the page itself, so that it runs even if the server's scripts cannot.

class LoadError extends Error {}

const Loader = {
  FAILED:
    "The Python runtime could not be loaded. Check your connection and reload the page. Offline, " +
    "use the command “tempctrl solve”, or build the book with npm installed.",
  explain: (error) => (error instanceof LoadError ? error.message : Loader.FAILED),
  address: (name) => new URL(`${LIVE.folder}${name}?v=${LIVE.version}`, location).href,

  // Downloads a file. A wrong type may be the cache's memory of another server, so ask twice.
  async check(address, cache = "default") {
    const response = await fetch(address, { cache });
    if (!response.ok) throw new Error(`${address}: ${response.status}`);
    await response.blob();
    const ending = new URL(address).pathname.split(".").pop();
    const type = response.headers.get("Content-Type") ?? "no type";
    const right = { js: /(java|ecma)script/i, mjs: /(java|ecma)script/i, wasm: /^application\/wasm$/ };
    if (right[ending]?.test(type) ?? true) return;
    if (cache === "default") return Loader.check(address, "reload");
    throw new LoadError(
      `This server sends .${ending} files with the wrong MIME type (${type}), so the browser will ` +
        "not run them. Serve the book with “python tools/serve.py”, which sets the types itself.",
    );
  },

  // Adds style sheets and scripts, which run in this order.
  add: (names) => Promise.all(names.map((name) => new Promise((onload, fail) => {
    const address = Loader.address(name);
    const [tag, source] = name.endsWith(".css")
      ? ["link", { rel: "stylesheet", href: address }]
      : ["script", { async: false, src: address }];
    const onerror = () => Loader.check(address).then(fail, fail);
    document.head.append(Object.assign(document.createElement(tag), source, { onload, onerror }));
  }))),
};
