// What outlasts a visit: the browser's storage, and links.

import { fromBase64, toBase64, toBytes, toText } from './bytes.js';
import { notify } from './dom.js';
import { sha256 } from './sha256.js';

/** The most bytes in a program that a link carries. */
const MAX_LINKED = 64 * 1024;
const CHECK_DIGITS = 8;
const LINK_START = '#code=';

/** Pages from files may all share one store. */
const KEY_START = `forthstrap:${location.pathname}:`;
const WORK_KEY = /^forthstrap:(.*?):(programs\/.*|stage0\/.*|own|program)$/s;
const isWork = (/** @type {string} */ name) => /^(programs\/|stage0\/|watched)/.test(name);

/**
 * What the browser would not keep, or would not forget. It lasts for this visit.
 * @type {Map<string, string | undefined>}
 */
const unstored = new Map();

addEventListener('beforeunload', (event) => {
  if ([...unstored].some(([name, text]) => text && isWork(name))) event.preventDefault();
});

/** @param {string} name */
export function recall(name) {
  if (unstored.has(name)) return unstored.get(name);
  try {
    return localStorage.getItem(KEY_START + name) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} name
 * @param {string | undefined} text
 */
export function remember(name, text) {
  try {
    if (text === undefined) localStorage.removeItem(KEY_START + name);
    else localStorage.setItem(KEY_START + name, text);
    unstored.delete(name);
  } catch {
    unstored.set(name, text);
    notify('This browser does not let the page keep your work beyond this visit, so download it before you leave.');
  }
}

/**
 * What follows a start, in each name that has it.
 * @param {string} start
 */
export function namesAfter(start) {
  const names = new Set(unstored.keys());
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith(KEY_START)) names.add(key.slice(KEY_START.length));
  } catch {
    // Then all that there is has been counted.
  }
  const kept = [...names].filter((name) => name.startsWith(start) && recall(name) !== undefined);
  return kept.map((name) => name.slice(start.length)).sort();
}

/** The work that pages at other addresses have stored, such as this one before it was moved or renamed. */
export function workElsewhere() {
  try {
    return Object.keys(localStorage)
      .sort()
      .flatMap((key) => {
        const [, address, name] = WORK_KEY.exec(key) ?? [];
        return name && address !== location.pathname ? [{ address, name, text: localStorage.getItem(key) ?? '' }] : [];
      });
  } catch {
    return [];
  }
}

/**
 * Gives the fragment of a link to a program, or `undefined` if it is too long for one.
 * @param {string} program
 */
export function fragmentOf(program) {
  const bytes = toBytes(program);
  if (bytes.length > MAX_LINKED) return undefined;
  const text = toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return `${LINK_START}${sha256(bytes).slice(0, CHECK_DIGITS)}${text}`;
}

/**
 * The program in a link's fragment, or else why there is none.
 * @param {string} fragment
 * @returns {{program?: string, trouble?: string}}
 */
export function readFragment(fragment) {
  if (fragment.length <= 1) return {};
  const text = fragment.slice(LINK_START.length + CHECK_DIGITS);
  if ((text.length * 3) / 4 > MAX_LINKED + 1)
    return { trouble: `This link is too long: a program in one may have ${MAX_LINKED / 1024} KiB.` };
  const isBase64 = /^[\w-]*$/.test(text) && text.length % 4 !== 1;
  const program = isBase64 ? toText(fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'))) : '';
  return fragmentOf(program) === fragment
    ? { program }
    : { trouble: 'This link is damaged or cut short. Ask for it again.' };
}
