// Describing a page as plain objects, and changing only what differs, so that focus and typing
// survive each redraw. A string is always text, and never markup.

const SVG = "http://www.w3.org/2000/svg";
const TYPED_INTO = "input:not([type=checkbox], [type=radio], [type=file]), textarea";

/** `what` is a tag with its classes, as in "button.main". Attributes may be left out. */
export function h(what, ...rest) {
  const [tag, ...classes] = what.split(".");
  const given = rest[0]?.constructor === Object && !rest[0].tag ? rest.shift() : {};
  const names = [...classes, ...[given.class].flat()].filter(Boolean).join(" ");
  return { tag: tag || "div", props: { ...given, class: names || null }, children: rest };
}

/** Whether a field holds typing that has not been entered yet. */
export const isTyping = (node) => Boolean(node?.typing);

for (const [type, typing] of Object.entries({ input: true, change: false, focusout: false })) {
  const note = ({ target }) => {
    target.typing = typing && target.matches(TYPED_INTO);
  };
  document.addEventListener(type, note, true);
}

function setProps(node, old, props) {
  for (const name of Object.keys({ ...old, ...props })) {
    const value = props[name];
    if (["key", "value", "made", "own"].includes(name)) continue;
    if (name.startsWith("on")) node[name] = value ?? null;
    else if (name === "checked") node.checked = Boolean(value);
    else if (name === "style") {
      for (const key of Object.keys({ ...old.style, ...value })) {
        node.style.setProperty(key, value?.[key] ?? "");
      }
    } else if (value === old[name]) continue;
    else if (typeof value === "boolean" && name.startsWith("aria-")) node.setAttribute(name, value);
    else if (value === false || value == null) node.removeAttribute(name);
    else node.setAttribute(name, value === true ? "" : value);
  }
}

function update(node, { props, children }, settled) {
  const old = node.described?.props ?? {};
  setProps(node, old, props);
  if (!props.own) patch(node, children, settled);
  // What was just entered stays in its field until the server has answered.
  const wanted = String(props.value ?? "");
  if ("value" in props && !node.typing && (settled || old.value !== props.value)) {
    if (node.value !== wanted || (!node.described && node.matches("option"))) node.value = wanted;
  }
}

/**
 * Make the children of `parent` as described. A node is replaced when its tag or `key` changes.
 * `made` is called with a new node, and `own` leaves a node's children to other code.
 */
export function patch(parent, described, settled = true) {
  const wanted = described.flat(Number.POSITIVE_INFINITY);
  for (const [index, each] of wanted.entries()) {
    const old = parent.childNodes[index];
    const place = (node) => (old ? old.replaceWith(node) : parent.append(node));
    if (!each?.tag) {
      // Something left out keeps its place, so that its siblings keep theirs.
      const text = each || each === 0 ? String(each) : "";
      if (old?.nodeType !== Node.TEXT_NODE) place(document.createTextNode(text));
      else if (old.data !== text) old.data = text;
      continue;
    }
    const kept = old?.described?.tag === each.tag && old.described.props.key === each.props.key;
    const drawn = each.tag === "svg" || parent.namespaceURI === SVG;
    const make = () =>
      drawn ? document.createElementNS(SVG, each.tag) : document.createElement(each.tag);
    const node = kept ? old : make();
    if (!kept) place(node);
    update(node, each, settled);
    node.described = each;
    if (!kept) each.props.made?.(node);
  }
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}
