// Text reaches the page through these as text nodes and attribute values, never as markup.

import { bytesOfBase64 } from '../lists.js';

const PAUSE_MS = 80;
const LONGEST_WAIT_MS = 500;

export type Child = Node | string | false | undefined;

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** The bytes that an element holds in base64. */
export const bytesIn = (id: string): Uint8Array => bytesOfBase64(byId(id).textContent ?? '');

export const onClick = (id: string, react: () => unknown): void => byId(id).addEventListener('click', react);

export function fill(parent: Element, children: readonly Child[]): void {
  const fragment = document.createDocumentFragment();
  for (const child of children) if (child) fragment.append(child);
  parent.replaceChildren(fragment);
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  fill(made, children);
  return made;
}

export function button(attributes: Record<string, string>, react: () => void, ...children: Child[]): HTMLElement {
  const made = element('button', { type: 'button', ...attributes }, ...children);
  made.addEventListener('click', react);
  return made;
}

/** Replaces an element's content, and hands the keyboard's focus on to the new control of the same `data-key`. */
export function refill(parent: HTMLElement, children: readonly Child[]): void {
  const key = parent.querySelector<HTMLElement>(':focus')?.dataset.key;
  fill(parent, children);
  if (key === undefined) return;
  const controls = [...parent.querySelectorAll<HTMLElement>('[data-key]')];
  (controls.find(({ dataset }) => dataset.key === key) ?? parent).focus({ preventScroll: true });
}

/**
 * Runs `work` once calls to the result pause, or twice a second if they do not.
 * Laying out a table or a plot costs nearly as much as drawing a frame, and must not hold up the picture.
 */
export function unhurried(work: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let deadline = Infinity;
  const run = (): void => {
    deadline = Infinity;
    work();
  };
  return () => {
    const now = performance.now();
    deadline = Math.min(deadline, now + LONGEST_WAIT_MS);
    clearTimeout(timer);
    timer = setTimeout(run, Math.min(PAUSE_MS, deadline - now));
  };
}

/** Setting the same text again would still cost a layout. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export const cssOf = (color: readonly number[]): string => `rgb(${color.join(' ')})`;

export const numberCell = (text: string, kind = ''): HTMLElement => element('td', { class: `number ${kind}` }, text);

export const muted = (tag: 'p' | 'span', text: string): HTMLElement => element(tag, { class: 'muted' }, text);

export function swatch(color: readonly number[]): HTMLElement {
  const made = element('i', { class: 'swatch' });
  made.style.background = cssOf(color);
  return made;
}
