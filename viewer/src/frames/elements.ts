/** Makes elements in a document that holds other people's. */

// Taken now, since a page's elements can hide the document's members by their names.
export const root = document.documentElement;
const create = document.createElement.bind(document);

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(create(tag), properties);
  made.append(...children);
  return made;
}
