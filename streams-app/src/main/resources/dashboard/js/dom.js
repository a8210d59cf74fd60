// Builds and updates elements. A string child is always a text node, so nothing that users write becomes markup.

const SVG = 'http://www.w3.org/2000/svg';

/** An HTML element. Attributes and children that are null, undefined or false are left out. */
export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** An SVG element. */
export const svg = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);

/** A name or reason from a user. Isolated, so that right-to-left text cannot reorder the words around it. */
export const quoted = text => h('bdi', {}, text);

const present = value => value !== null && value !== undefined && value !== false;

const nodes = children => children.flat(Infinity).filter(present)
    .map(child => child instanceof Node ? child : document.createTextNode(String(child)));

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element[name] = value;
    } else if (present(value)) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }
  element.append(...nodes(children));
  return element;
}

/**
 * Makes the parent's children look like these, keeping the elements that are there so that focus and selection survive.
 * An element with a data-key only ever stands for that key: a button never comes to mean another car.
 */
export function patch(parent, ...children) {
  const focused = document.activeElement;
  patchChildren(parent, nodes(children));
  if (focused?.isConnected && focused !== document.activeElement) {
    focused.focus({preventScroll: true});
  }
}

const keyOf = node => node.nodeName + ':' + (node.dataset?.key ?? '');

function patchChildren(parent, wanted) {
  const spare = new Map();
  for (const node of parent.childNodes) {
    spare.set(keyOf(node), [...spare.get(keyOf(node)) ?? [], node]);
  }
  const kept = wanted.map(node => {
    const old = spare.get(keyOf(node))?.shift();
    return old ? patchNode(old, node) : node;
  });
  [...spare.values()].flat().forEach(node => node.remove());
  kept.forEach((node, place) => {
    if (parent.childNodes[place] !== node) {
      parent.insertBefore(node, parent.childNodes[place] ?? null);
    }
  });
}

function patchNode(old, fresh) {
  if (old.nodeType === Node.TEXT_NODE) {
    if (old.data !== fresh.data) {
      old.data = fresh.data;
    }
    return old;
  }
  old.getAttributeNames().filter(name => !fresh.hasAttribute(name)).forEach(name => old.removeAttribute(name));
  for (const {name, value} of fresh.attributes) {
    if (old.getAttribute(name) !== value) {
      old.setAttribute(name, value);
    }
  }
  old.onclick = fresh.onclick;
  patchChildren(old, [...fresh.childNodes]);
  return old;
}
