// The search: the numbered thing that a query names, and then the best passage of each page.
// search.py gives the data. Of Sphinx's search, this keeps the page, the stemmer and Python's names.
/* global Search, Stemmer, stopwords */
(() => {
  const query = (new URLSearchParams(location.search).get("q") ?? "").trim().toLowerCase();
  const data = (id) => JSON.parse(document.getElementById(id).textContent);
  const pages = data("passages");

  // How much a passage counts: a definition beats a mention, and prose beats code.
  const RANK = {
    "Python name": 10, // typed as code
    definition: 9, // the query in bold
    title: 8, // a heading, or an entry of the glossary, that is the query
    "longer definition": 7,
    "longer title": 6,
    prose: 4,
    "folded prose": 3,
    code: 2,
    "folded code": 1,
  };
  // Within a rank: the words next to each other, a page about them, and a chapter.
  const BONUS = { phrase: 0.5, inTitle: 0.2, chapter: 0.1 };
  // A passage with only some of the words, or with parts of words, scores below 1.
  const LESSER = 1000;
  const QUOTED = 240; // letters

  const WORD = /[\p{Letter}\p{Number}]+/gu;
  // The words that are searched for as another word.
  const SAME = [
    [/(?<=\w{3})iz(?=(?:e[ds]?|ing|ations?)$)/, "is"],
    [/^center/, "centre"],
    [/^queuing$/, "queueing"],
    [/^(reneg|impatien).*/, "abandon"],
    [/^cutoff/, "threshold"],
    [/^nondiscounted$/, "undiscounted"],
    ...Object.entries({ α: "alpha", β: "beta", γ: "gamma", "[εϵ]": "epsilon", ζ: "zeta", η: "eta" })
      .map(([letter, name]) => [new RegExp(`^${letter}$`), name]),
  ];
  const stemmer = new Stemmer();
  const known = new Map();

  function stemOf(word) {
    if (!known.has(word)) {
      const usual = SAME.reduce((text, [one, other]) => text.replace(one, other), word.toLowerCase());
      known.set(word, stopwords.includes(usual) ? "" : stemmer.stemWord(usual));
    }
    return known.get(word);
  }

  const wordsOf = (text) => [...text.matchAll(WORD)].filter(([word]) => stemOf(word));
  const stemsOf = (text) => wordsOf(text).map(([word]) => stemOf(word));
  const stems = stemsOf(query);
  const isQuery = (text) => String(stemsOf(text)) === String(stems);
  const hasQuery = (text) => `,${stemsOf(text)},`.includes(`,${stems},`);
  const isPart = (stem, word) => stem.length > 2 && word.toLowerCase().includes(stem);

  // A word, and a number such as 5, 3.1, C.4 or 3a. Either may come with more words around it.
  const NUMBERED = /(?:\b([a-z]{2,})\.?\s*)?(\(?)\s*((?:\b[a-z]\.)?\d+(?:\.\d+|[a-z]\b)?)/g;
  // The short forms that are not simply the start of the word.
  const SHORT = { thm: "theorem", eqn: "equation", defn: "definition", tbl: "table", rmk: "remark" };

  // What the query names, of the things that search.py lists.
  function numberedThings() {
    const things = data("numbered");
    return [...query.matchAll(NUMBERED)].flatMap(([, word, bracket, number]) => {
      const same = things.filter((thing) => thing.number === number.replace(/^0+(?=\d)/, ""));
      const ofKind = (start) => same.filter(({ kind }) => kind.startsWith(start));
      const start = word?.replace(/s$/, "");
      const asked = word ? ofKind(Object.hasOwn(SHORT, start) ? SHORT[start] : start) : [];
      if (asked.length) return asked;
      if (bracket && ofKind("equation").length) return ofKind("equation");
      // With no word or the wrong one, 3.3 still says much, but 5 does not.
      const alone = query.replace(/[()]/g, "") === number;
      const misnamed = word && things.some(({ kind }) => kind.startsWith(start));
      return /\D/.test(number) && (alone || misnamed) ? same : [];
    });
  }

  const titleOf = (page) => pages[page][0][2];
  const headingsOf = (page) => pages[page].filter(([, kind]) => kind === "heading");

  // Each thing, and after it the headings of other pages that name it.
  function numberedResults() {
    return numberedThings().flatMap(({ name, page, anchor }) => {
      const naming = new RegExp(`${name.replace(/[.()]/g, "\\$&")}(?!\\.?\\d)`);
      const headings = Object.entries(Search._index.alltitles)
        .filter(([title]) => naming.test(title))
        .flatMap(([title, places]) => places.map(([n, id]) => [Search._index.docnames[n], title, id]))
        .filter(([other]) => other !== page)
        .map(([other, title, id]) => ({ page: other, title: `${titleOf(other)} > ${title}`, anchor: id }));
      return [{ page, anchor, title: name, note: anchor ? `in ${titleOf(page)}` : titleOf(page) }, ...headings];
    });
  }

  function rankOf(kind, text, terms) {
    if (kind === "prose" && terms.some(hasQuery)) return terms.some(isQuery) ? "definition" : "longer definition";
    if (kind !== "heading" && kind !== "entry") return kind;
    return isQuery(text) ? "title" : hasQuery(text) ? "longer title" : "prose";
  }

  // A passage's score, and the words in it that match.
  function match([number, kind, text, terms]) {
    const words = wordsOf(text);
    const own = words.map(([word]) => stemOf(word));
    const start = own.findIndex((_, n) => stems.every((stem, m) => own[n + m] === stem));
    const whole = words.filter((_, n) => stems.includes(own[n]));
    const share = stems.filter((stem) => own.includes(stem)).length / stems.length;
    const parts = () => words.filter(([word]) => stems.some((stem) => isPart(stem, word)));
    const marks = start >= 0 ? words.slice(start, start + stems.length) : whole.length ? whole : parts();

    const rank = RANK[rankOf(kind, text, terms)];
    const score = share < 1 ? marks.length && share / 2 + rank / LESSER : rank + (start >= 0) * BONUS.phrase;
    const has = stems.filter((stem) => own.includes(stem) || isPart(stem, text));
    return { number, kind, text, marks, score, has };
  }

  // The best passage of a page that has all the words somewhere.
  function bestPassage(page) {
    const matches = pages[page].map(match);
    if (!stems.length || !stems.every((stem) => matches.some(({ has }) => has.includes(stem)))) return [];
    const best = matches.reduce((one, other) => (other.score > one.score ? other : one));
    const [first, , section] = headingsOf(page).findLast(([number]) => number <= best.number);
    const title = first === pages[page][0][0] ? section : `${titleOf(page)} > ${best.kind === "entry" ? best.text : section}`;
    const inTitle = stems.every((stem) => stemsOf(titleOf(page)).includes(stem));
    const bonus = inTitle * BONUS.inTitle + /^notebooks\/\d/.test(page) * BONUS.chapter;
    // A glossary's entry and a heading are quoted by what follows them.
    const after = pages[page].find(([number, kind]) => number > best.number && kind === "prose");
    const quote = ["heading", "entry"].includes(best.kind) && after?.[2];
    return best.score ? [{ ...best, page, title, quote, score: best.score + (best.score >= 1) * bonus }] : [];
  }

  // A Python name leads if it was typed as code, and otherwise follows the pages that explain it.
  function pythonResults() {
    const found = query.length > 2 ? Search.performObjectSearch(query, new Set([query])) : [];
    return found
      .sort((one, other) => other[4] - one[4])
      .map(([page, title, anchor, note]) => {
        const named = `.${title.toLowerCase()}`.endsWith(`.${query}`);
        const rank = /[_.]/.test(query) ? RANK["Python name"] : RANK["folded code"];
        return { page, title, note, anchor: anchor.slice(1), score: named * rank };
      });
  }

  const element = (name, properties) => Object.assign(document.createElement(name), properties);

  // The passage around its first matching word, with those words marked.
  function quotation({ text, marks, quote }) {
    const [shown, marked] = quote ? [quote, []] : [text, marks];
    const start = Math.max(shown.lastIndexOf(" ", (marked[0]?.index ?? 0) - QUOTED / 2), 0);
    const end = start + QUOTED;
    const paragraph = element("p", { className: "context", textContent: start ? "…" : "" });
    let done = start;
    for (const { 0: word, index } of marked.filter(({ index }) => index < end)) {
      paragraph.append(shown.slice(done, index), element("mark", { textContent: word }));
      done = index + word.length;
    }
    paragraph.append(shown.slice(done, end), end < shown.length ? "…" : "");
    return paragraph;
  }

  function item(result) {
    const { page, title, anchor, note, number, marks } = result;
    const mark = [...new Set(marks?.map(([word]) => word))].join(" ");
    const place = marks ? `?${new URLSearchParams({ passage: number, mark })}` : anchor ? `#${anchor}` : "";
    const line = element("li");
    line.append(element("a", { href: `${page}.html${place}`, textContent: title }));
    line.append(marks ? quotation(result) : note ? ` (${note})` : "");
    return line;
  }

  Search.query = () => {
    const ranked = [...Object.keys(pages).flatMap(bestPassage), ...pythonResults()];
    const results = [...numberedResults(), ...ranked.sort((one, other) => other.score - one.score)];
    Search.stopPulse();
    document.getElementById("search-progress")?.replaceChildren();
    Search.title.textContent = "Search results";
    Search.status.textContent = results.length
      ? `The search finished, with ${results.length} ${results.length > 1 ? "results" : "result"}.`
      : "Your search did not match any page. Try fewer words, or look in the glossary.";
    Search.output.append(...results.map(item));
  };
})();
