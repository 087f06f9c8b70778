// A textarea with transparent letters, over a copy of its text that has colours, line numbers and marks.
// Text goes into the page only as textContent.

const PAUSE_MS = 400;
const MOST_COLOURED = 100000;
const KEYWORDS =
  "edition extends clause replace remove renumber input passport check example gives within default when waived " +
  "not_checked warning error out_of_scope if else and or not with table empirical ru en note output";
const TOKEN = new RegExp(`("[^"]*")|(#.*)|(?<![\\w.])(${KEYWORDS.replaceAll(" ", "|")})(?![\\w.])`, "g");

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

// The server counts characters as Python does; a sign outside the basic plane is two here.
function offset(text, position) {
  return /[\ud800-\udbff]/.test(text) ? Array.from(text).slice(0, position).join("").length : position;
}

function paint(backdrop, text, spans) {
  const kinds = new Array(text.length + 1).fill("");
  for (const token of text.length > MOST_COLOURED ? [] : text.matchAll(TOKEN)) {
    kinds.fill(token[1] ? "words" : token[2] ? "comment" : "keyword", token.index, token.index + token[0].length);
  }
  for (const [start, end] of spans) kinds.fill("fault", start, Math.max(end, start + 1));
  const lines = document.createDocumentFragment();
  let first = 0;
  for (const { length } of text.split("\n")) {
    const last = first + length;
    const line = element("div", kinds.slice(first, last + 1).includes("fault") ? "line faulty" : "line");
    for (let start = first, end = first; start < last; start = end) {
      while (end < last && kinds[end] === kinds[start]) end++;
      line.append(element("span", kinds[start], text.slice(start, end)));
    }
    lines.append(line);
    first = last + 1;
  }
  backdrop.replaceChildren(lines);
}

// What is typed but not saved outlasts a reload. A browser may refuse storage, or have no room.
function remember(store, edit) {
  try {
    edit ? localStorage.setItem(store, JSON.stringify(edit)) : localStorage.removeItem(store);
  } catch {}
}

function recall(store) {
  try {
    return JSON.parse(localStorage.getItem(store));
  } catch {
    return null;
  }
}

export default function ({ data, parentElement, setStateValue }) {
  const [area, backdrop, list] = ["textarea", "pre", "ul"].map((tag) => parentElement.querySelector(tag));
  const spansOf = (fault) => fault.spans.map((span) => span.map((position) => offset(data.text, position)));
  const follow = () => backdrop.scrollTo(0, area.scrollTop);
  const repaint = () => {
    // Marks belong to the text that the server saw.
    paint(backdrop, area.value, area.value === data.text ? data.faults.flatMap(spansOf) : []);
    follow();
  };
  const send = (version = data.version) => {
    clearTimeout(area.timer);
    if (area.value !== area.sent) setStateValue("edit", { text: (area.sent = area.value), version, generation: area.generation });
  };

  // The text is the user's to change, unless the server has put another in its place.
  if (area.generation !== data.generation) {
    const replaced = area.generation !== undefined;
    area.generation = data.generation;
    area.value = area.sent = data.text;
    const kept = data.recoverable && recall(data.store);
    if (kept && typeof kept.text === "string") {
      area.value = kept.text;
      send(kept.version);
    }
    if (replaced) requestAnimationFrame(() => (area.scrollTop = area.scrollHeight));
  }
  if (area.value === data.text) remember(data.store, data.saved ? null : { text: area.value, version: data.version });

  area.setAttribute("aria-label", data.label);
  area.onscroll = follow;
  area.onblur = () => send();
  area.oninput = () => {
    remember(data.store, { text: area.value, version: data.version });
    repaint();
    clearTimeout(area.timer);
    area.timer = setTimeout(send, PAUSE_MS);
  };
  area.onkeydown = (event) => {
    // The page's one-letter shortcuts must not see what is typed here.
    event.stopPropagation();
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey) return;
    const before = area.value.slice(0, area.selectionStart);
    const indent = before.slice(before.lastIndexOf("\n") + 1).match(/^[ \t]*/)[0];
    if (document.execCommand("insertText", false, "\n" + indent)) event.preventDefault();
  };

  list.replaceChildren(
    ...data.faults.map((fault) => {
      const item = element("li", "", fault.text);
      item.onclick = () => {
        const span = spansOf(fault).at(-1);
        if (!span) return;
        area.focus();
        area.setSelectionRange(...span);
        area.scrollTop = backdrop.children[data.text.slice(0, span[0]).split("\n").length - 1].offsetTop - 80;
      };
      return item;
    }),
  );
  repaint();
}
