// What `bootstrap export web` has written into the page: the project, and the tool's own tables.

/**
 * @typedef {object} Guide What src/source/guide.txt says.
 * @property {string} notation
 * @property {{name: string, title: string, words: string[]}[]} topics
 * @property {Record<string, [string, string]>} runs
 * @property {Record<string, string>} examples
 */

/**
 * @typedef {object} Project
 * @property {string} kernel In base64, as are the next two.
 * @property {string} system
 * @property {string} seed
 * @property {Record<string, string>} files Sources, libraries and examples, by path.
 * @property {{kernel: string[], system: string[], letters: string, seed: string}} streams The files that start each.
 * @property {Record<string, string>} sums The hashes of SHA256SUMS, by path.
 * @property {Record<string, number>} services
 * @property {{system: string, path: string, earlier: string[], later: string[], currentFolder: string} | null} program That of the export.
 * @property {Record<string, number>} throws
 * @property {Record<string, string>} errors The words for each throw code.
 * @property {Record<string, string>} libraries For each word of a library, the name to require.
 * @property {Guide} guide
 * @property {string[]} guidedFolders Where the words that the guide is about are defined.
 * @property {string} privateNames Those that the system keeps to itself, with spaces between them.
 * @property {Record<string, string>} classes The words of each class that the lexer knows, with spaces between them.
 * @property {Record<string, string>} hints The wording of each hint, with {} for each part.
 * @property {{names: [string, string][], infix: string, zeroWidth: string}} shapes Those of mistaken names.
 * @property {{words: string[][], closers: Record<string, string>, opaque: string}} structure How control words pair up.
 * @property {{charactersPer: number, most: number, suggested: number}} slips How near a suggested name must be.
 * @property {Record<string, number>} format
 * @property {{mnemonics: string[], registers: string[], kinds: string[], operands: string[]}} names
 * @property {{line: number, definition: number, build: number, seed: number}} limits
 */

/** @type {Project} */
export const project = JSON.parse(document.getElementById('project')?.textContent ?? '');

/** @type {(hint: string, ...parts: string[]) => string} */
export const fill = (hint, ...parts) => hint.replaceAll('{}', () => parts.shift() ?? '');
