// Cuts Forth source into names, comments and strings, without running it.

/** @typedef {'space' | 'comment' | 'string' | 'number' | 'keyword' | 'defined' | 'word'} TokenKind */
/** @typedef {{text: string, kind: TokenKind, isCompiled: boolean}} Token */

const OPENERS = new Set([':', ':noname', 'macro', 'inline']);
const DEFINERS = new Set(
  ': code macro inline constant 2constant fconstant variable 2variable fvariable value fvalue create defer equate label service monadic dyadic synonym'.split(
    ' ',
  ),
);
const CONTROL = new Set(
  '; ;] [: :noname end-code if else then begin while repeat until again do ?do loop +loop leave case of endof endcase does> exit recurse immediate require include'.split(
    ' ',
  ),
);
const QUOTING = new Set(["'", "[']", 'char', '[char]', 'postpone', 'directive', 'spare-directive', 'stands-in']);
const NUMBER = /^([#-]*\d+(\.\d*)?(e[+-]?\d*)?|\$-?[\da-f]+\.?|%-?[01]+|'.')$/;

/** What runs on from a word to the end of its comment or string. */
const TAILS = { '\\': /[^\n]*/y, '(': /[^)]*\)?/y, '.(': /[^)\n]*\)?/y, 's\\"': /(\\.|[^"\n])*"?/y, '"': /[^"\n]*"?/y };

/**
 * The texts of the tokens add up to the source.
 * @param {string} source
 */
export function tokens(source) {
  /** @type {Token[]} */
  const found = [];
  const piece = /\s+|\S+/y;
  let isCompiled = false;
  let before = '';
  for (let match = piece.exec(source); match; match = piece.exec(source)) {
    const name = match[0].toLowerCase();
    /** @type {Token} */
    const token = { text: match[0], kind: name.trim() ? 'word' : 'space', isCompiled };
    found.push(token);
    if (token.kind === 'space') continue;
    const tail = Object.entries(TAILS).find(([opener]) => (opener === '"' ? name.endsWith('"') : name === opener))?.[1];
    const isName = DEFINERS.has(before) && (!isCompiled || OPENERS.has(before));
    if (isName || QUOTING.has(before)) {
      token.kind = isName ? 'defined' : 'string';
      before = '';
      continue;
    } else if (tail) {
      tail.lastIndex = piece.lastIndex;
      token.text += tail.exec(source)?.[0] ?? '';
      token.kind = name === '\\' || name === '(' ? 'comment' : 'string';
      piece.lastIndex = match.index + token.text.length;
    } else if (CONTROL.has(name) || DEFINERS.has(name)) {
      token.kind = 'keyword';
    } else if (NUMBER.test(name)) {
      token.kind = 'number';
    }
    before = isCompiled && OPENERS.has(name) ? '' : name;
    isCompiled = name !== ';' && (isCompiled || OPENERS.has(name));
  }
  return found;
}
