// Bytes as text, and text as bytes.

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** @param {string} text */
export const toBytes = (text) => encoder.encode(text);

/** @param {Uint8Array} bytes */
export const toText = (bytes) => decoder.decode(bytes);

/** @param {string} text */
export const fromBase64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

/** @param {Uint8Array} bytes */
export const toBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

/**
 * @param {number} value
 * @param {number} [digits]
 */
export const hex = (value, digits = 4) => value.toString(16).toUpperCase().padStart(digits, '0');

/** @param {number} cell */
export const signed = (cell) => (cell << 16) >> 16;
