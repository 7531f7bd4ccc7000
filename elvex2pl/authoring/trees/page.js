"use strict";

// The grammar's text reaches the page through textContent only.

const data = JSON.parse(document.getElementById("data").textContent);
const ROW = 48, LEVEL = 54, GAP = 12, SMALLEST_SCALE = 0.6;
const FONTS = { label: "13px system-ui, sans-serif", word: "bold 15px Georgia, serif" };
const $ = (id) => document.getElementById(id);
const isPressed = (id) => $(id).getAttribute("aria-pressed") === "true";
const ruler = document.createElement("canvas").getContext("2d");

let input = null, listed = [], current = null, shownDerivation = 0;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

// The list of texts. Only the rows in view exist.

function chooseInput(index) {
  input = data.inputs[index];
  $("input").textContent = input.input;
  document.title = `Derivations of ${input.input.slice(0, 80)}`;
  $("filter").value = "";
  current = null;
  filterTexts();
}

function filterTexts() {
  const words = $("filter").value.toLowerCase().split(/\s+/);
  listed = input.texts.filter(({ text }) => words.every((w) => text.toLowerCase().includes(w)));
  const total = input.texts.length, count = (n) => n.toLocaleString("en");
  $("count").textContent =
    (listed.length < total ? `${count(listed.length)} of ` : "") +
    `${count(total)} text${total === 1 ? "" : "s"}` +
    (input.more ? "; more were left out" : "");
  $("rows").style.height = `${listed.length * ROW}px`;
  $("texts").scrollTop = 0;
  chooseText(listed.includes(current) ? current : listed[0]);
}

function drawRows() {
  const first = Math.max(0, Math.floor($("texts").scrollTop / ROW) - 5);
  const shown = listed.slice(first, first + Math.ceil($("texts").clientHeight / ROW) + 10);
  $("rows").replaceChildren(...shown.map((found, offset) => {
    const row = element("div", "row", element("span", "", found.text || "∅"));
    row.style.top = `${(first + offset) * ROW}px`;
    row.title = found.text;
    row.setAttribute("role", "option");
    row.setAttribute("aria-selected", found === current);
    row.onclick = () => chooseText(found);
    return row;
  }));
}

function stepThroughTexts(event) {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
  if (!step || !listed.length) return;
  event.preventDefault();
  const index = Math.min(Math.max(listed.indexOf(current) + step, 0), listed.length - 1);
  const list = $("texts"), lowest = (index + 1) * ROW - list.clientHeight;
  list.scrollTop = Math.min(Math.max(list.scrollTop, lowest), index * ROW);
  chooseText(listed[index]);
}

function chooseText(found, derivation = 0) {
  current = found;
  shownDerivation = derivation;
  drawRows();
  for (const id of ["derivations", "canvas", "details"]) $(id).replaceChildren();
  if (!found) {
    $("text").textContent = input.texts.length ? "No text matches." : "This input has no text.";
    return;
  }
  $("text").textContent = found.text || "∅";
  if (found.trees.length > 1 || found.more) {
    const buttons = found.trees.map((_, index) => {
      const button = element("button", "", `${index + 1}`);
      button.setAttribute("aria-pressed", index === derivation);
      button.onclick = () => chooseText(found, index);
      return button;
    });
    $("derivations").append("Derivation ", ...buttons, found.more ? " and more" : "");
  }
  drawTree(found.trees[derivation]);
}

// The tree. A subtree's outline is its extent at each level, and siblings' outlines never cross.

function textWidth(text, font) {
  ruler.font = font;
  return ruler.measureText(text).width;
}

function boxesBelow(root) {
  const boxes = [root];
  for (const box of boxes) boxes.push(...box.children);
  return boxes;
}

function unfold(id) {
  const boxes = [{ node: data.nodes[id], depth: 0 }];
  for (const box of boxes) {
    const depth = box.depth + 1;
    box.isWord = !box.node.children;
    box.children = (box.node.children || []).map((child) => ({ node: data.nodes[child], depth }));
    boxes.push(...box.children);
  }
  for (const box of [...boxes].reverse()) {
    const said = box.children.filter((child) => child.text);
    const separator = box.isWord ? "" : data.rules[box.node.rule].separator;
    box.text = box.isWord ? box.node.text : said.map((child) => child.text).join(separator);
    if (!isPressed("empty")) box.children = said;
  }
  return boxesBelow(boxes[0]);
}

function packChildren(children) {
  const outline = [];
  for (const child of children) {
    child.x = child.outline.slice(0, outline.length).reduce(
      (shift, [left], level) => Math.max(shift, outline[level][1] + GAP - left), 0);
    child.outline.forEach(([left, right], level) => {
      outline[level] = [outline[level]?.[0] ?? left + child.x, right + child.x];
    });
    child.outline = null;
  }
  const middle = children.length ? children.at(-1).x / 2 : 0;
  for (const child of children) child.x -= middle;
  return outline.map(([left, right]) => [left - middle, right - middle]);
}

function layOut(boxes) {
  for (const box of [...boxes].reverse()) {
    const word = box.isWord ? textWidth(box.text, FONTS.word) : 0;
    box.width = Math.max(textWidth(box.node.category, FONTS.label), word) + 18;
    box.outline = [[-box.width / 2, box.width / 2], ...packChildren(box.children)];
    // A word is tall enough to meet the edges that lead to the next level.
    if (box.isWord) box.outline.push([-box.width / 4, box.width / 4]);
    box.y = box.depth * LEVEL + 4;
  }
  const { outline } = boxes[0];
  boxes[0].x = GAP - Math.min(...outline.map(([left]) => left));
  for (const box of boxes) for (const child of box.children) child.x += box.x;
  return boxes[0].x + Math.max(...outline.map(([, right]) => right)) + GAP;
}

function drawNode(box) {
  const { x, y, width } = box, bend = y + (LEVEL + 26) / 2;
  const curve = (child) => `M${x} ${y + 26}C${x} ${bend} ${child.x} ${bend} ${child.x} ${child.y}`;
  const kind = `node${box.isWord ? " leaf" : ""}${box.text ? "" : " silent"}`;
  box.edges = shape("path", { d: box.children.map(curve).join("") });
  box.group = shape("g", { class: kind, tabindex: 0, role: "button" });
  box.group.append(
    shape("rect", { x: x - width / 2, y, width, height: box.isWord ? 44 : 26, rx: 7 }),
    shape("text", { x, y: y + 17 }, box.node.category),
  );
  if (box.isWord) box.group.append(shape("text", { x, y: y + 36, class: "word" }, box.text || "∅"));
  box.group.addEventListener("click", () => chooseNode(box));
  box.group.addEventListener("focus", () => chooseNode(box));
  return [box.edges, box.group];
}

function drawTree(root) {
  const boxes = unfold(root), width = layOut(boxes), canvas = $("canvas");
  const picture = shape("svg", { viewBox: `0 0 ${width} ${boxes.at(-1).y + 52}` });
  for (const box of boxes) picture.append(...drawNode(box));
  canvas.append(picture);
  scaleTree();
  canvas.scrollLeft = boxes[0].x * (picture.clientWidth / width) - canvas.clientWidth / 2;
  chooseNode(boxes[0]);
}

function scaleTree() {
  const canvas = $("canvas"), picture = canvas.firstChild;
  if (!picture) return;
  const { width, height } = picture.viewBox.baseVal;
  const room = Math.min((canvas.clientWidth - 36) / width, (canvas.clientHeight - 20) / height);
  const fitted = Math.min(Math.max(room, SMALLEST_SCALE), 1.25);
  const scale = isPressed("fit") ? fitted : 1;
  picture.setAttribute("width", width * scale);
  picture.setAttribute("height", height * scale);
}

// The selected node.

function chooseNode(box) {
  for (const marked of document.querySelectorAll(".chosen, .below")) {
    marked.classList.remove("chosen", "below");
  }
  box.group.classList.add("chosen");
  for (const below of boxesBelow(box)) below.edges.classList.add("below");
  const { node } = box, rule = box.isWord ? null : data.rules[node.rule];
  const { file, line } = rule || node;
  const place = element("p", "place", `${file.split(/[\\/]/).pop()}:${line}`);
  place.title = file;
  $("details").replaceChildren(
    element("h2", "", node.category),
    element("p", "said", box.text),
    element("h3", "", "↑ Inherited"),
    element("div", "inherited", valueView(data.features[node.inherited])),
    element("h3", "", "⇑ Synthesized"),
    element("div", "synthesized", valueView(data.features[node.synthesized])),
    element("h3", "", rule ? `Rule ${rule.heading}` : "Lexicon entry"),
    place,
    ...(rule ? rule.classes.map((name) => element("span", "class", name)) : []),
    ...(rule ? [element("pre", "", rule.source)] : []),
  );
}

function valueView(value) {
  if (value === null) return "NIL";
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) {
    const items = element("span", "items", ...value.map((x) => element("span", "", valueView(x))));
    return element("span", "list", "⟨", items, "⟩");
  }
  if ("$string" in value) return element("span", "string", JSON.stringify(value.$string));
  if ("$set" in value) return value.$set.join("|");
  if ("$variable" in value) return value.$variable === "_" ? "_" : `$${value.$variable}`;
  if ("$tail" in value) return element("span", "", ":: ", valueView(value.$tail));
  const rows = featureRows(value);
  return rows.length ? element("dl", "matrix", ...rows) : "[ ]";
}

function featureRows({ $repeated, ...features }) {
  const isHead = (name) => name === "HEAD" || name === "PRED";
  const names = Object.keys(features).sort().sort((a, b) => isHead(b) - isHead(a));
  const rows = names.flatMap((name) => [
    element("dt", "", name),
    element("dd", "", valueView(features[name])),
  ]);
  return $repeated ? [...rows, ...featureRows($repeated)] : rows;
}

if (data.inputs.length > 1) {
  data.inputs.forEach((each) => $("inputs").append(element("option", "", each.input)));
  $("inputs").hidden = false;
  $("input").hidden = true;
}
$("inputs").onchange = () => chooseInput($("inputs").selectedIndex);
$("filter").oninput = filterTexts;
$("filter").onkeydown = $("texts").onkeydown = stepThroughTexts;
$("texts").onscroll = drawRows;
$("fit").onclick = () => {
  $("fit").setAttribute("aria-pressed", !isPressed("fit"));
  scaleTree();
};
$("empty").onclick = () => {
  $("empty").setAttribute("aria-pressed", !isPressed("empty"));
  chooseText(current, shownDerivation);
};
window.onresize = () => {
  drawRows();
  scaleTree();
};
if (data.inputs.length) chooseInput(0);
else $("text").textContent = "There is no input.";
