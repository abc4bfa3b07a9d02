// Finding and making elements. Users' text only ever goes in as text nodes.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/**
 * An element that page.html is known to hold.
 * @param {string} id
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...Content} children
 */
export function htmlElement(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Content} children
 */
export function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/**
 * The id of the node, chip or cut that was clicked, if any was.
 * @param {MouseEvent} click
 */
export function clickedId(click) {
  if (!(click.target instanceof Element)) {
    return null;
  }
  return click.target.closest("[data-id]")?.getAttribute("data-id") ?? null;
}

/**
 * Keeps a keyboard user's place through a change that replaces the focused chip. The focus goes to
 * the chip with the same id in the same part of the page, or else to that part's first button.
 * @param {() => void} change
 */
export function keepingFocus(change) {
  const focused = document.activeElement;
  const part = focused?.parentElement?.closest("[id]");
  change();
  if (!focused || !part || focused.isConnected) {
    return;
  }

  const twin = part.querySelector(`[data-id="${focused.getAttribute("data-id")}"]`);
  const heir = twin ?? part.querySelector("button");
  if (heir instanceof HTMLElement) {
    heir.focus({ preventScroll: true });
  }
}
