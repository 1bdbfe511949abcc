// The panel around each picture: a title, a legend and room to draw.

const style = getComputedStyle(document.documentElement);

/** A colour of the style sheet, such as "blue". */
export const colour = (name) => style.getPropertyValue(`--${name}`).trim();

export const font = `11px ${getComputedStyle(document.body).fontFamily}`;

export function element(parent, tag, className = "", text = "") {
  return parent.appendChild(
    Object.assign(document.createElement(tag), { className, textContent: text }),
  );
}

export function createCard(parent, id, title, help) {
  const card = Object.assign(element(parent, "section", "card chart"), { id });
  const top = element(card, "div", "top");
  const heading = Object.assign(element(top, "h2", "", title), { title: help });
  const legend = element(top, "div", "legend");
  const body = element(card, "div", "body");
  const caption = element(card, "p", "note");
  return { card, heading, legend, body, caption };
}

/** Adds a key to a legend, and returns it. The shapes are classes in charts.css. */
export function addKey(legend, label, colourName, shape) {
  const key = element(legend, "span", `key ${shape}`, label);
  key.style.setProperty("--key", colour(colourName));
  return key;
}
