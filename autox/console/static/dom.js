// Building and updating the page. Text only ever becomes a text node, so nothing a member sends is markup.

const SVG = new Set(["svg", "path", "line", "rect", "circle", "text"]);

// h("td.num.dim", {title: "..."}, children...). The attributes may be left out.
export function h(name, ...rest) {
  const [tag, ...classes] = name.split(".");
  const node = SVG.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  const { class: extra, ...attributes } = rest[0]?.constructor === Object ? rest.shift() : {};
  if (extra) classes.push(extra);
  if (classes.length) node.setAttribute("class", classes.join(" "));
  for (const [key, value] of Object.entries(attributes)) {
    if (value != null && value !== false) node.setAttribute(key, value === true ? "" : value);
  }
  node.append(...nodes(rest));
  return node;
}

// A control character would be unseen, and some can turn the text around them back to front.
const visible = (text) =>
  text.replace(/[\p{Cc}\p{Cf}]/gu, (one) => {
    const code = one.codePointAt(0).toString(16);
    return code.length > 2 ? `\\u${code.padStart(4, "0")}` : `\\x${code.padStart(2, "0")}`;
  });

const nodes = (children) =>
  [children].flat(Infinity)
    .filter((child) => child != null && child !== false && child !== "")
    .map((child) => (child instanceof Node ? child : document.createTextNode(visible(`${child}`))));

const keyOf = (node) => `${node.nodeName} ${node.dataset?.key ?? ""}`;

// Changes only what differs, so that focus, scrolling, selected text and half-typed fields survive.
// A node with a data-key is never reused for anything else: a click cannot land on another order.
export function update(parent, children) {
  const wanted = nodes(children);
  const spare = new Map();
  for (const node of parent.childNodes) {
    const key = keyOf(node);
    spare.has(key) ? spare.get(key).push(node) : spare.set(key, [node]);
  }
  const kept = wanted.map((node) => spare.get(keyOf(node))?.shift());
  for (const node of [...spare.values()].flat()) node.remove();
  let cursor = parent.firstChild;
  wanted.forEach((fresh, index) => {
    const node = kept[index] ?? fresh;
    if (node !== fresh) patch(node, fresh);
    if (node === cursor) cursor = cursor.nextSibling;
    else parent.insertBefore(node, cursor);
  });
}

function patch(node, fresh) {
  if (node.nodeType === Node.TEXT_NODE) {
    if (node.data !== fresh.data) node.data = fresh.data;
    return;
  }
  for (const name of node.getAttributeNames()) {
    if (fresh.hasAttribute(name) || name === "open") continue;
    node.removeAttribute(name);
    if (name === "checked") node.checked = false;
  }
  for (const { name, value } of fresh.attributes) {
    if (node.getAttribute(name) === value) continue;
    node.setAttribute(name, value);
    if (name === "selected" || name === "checked") node[name] = true;
    if (name === "value" && node.nodeName === "INPUT" && node !== document.activeElement) node.value = value;
  }
  update(node, [...fresh.childNodes]);
}
