// A terminal's grid of characters, and the escape sequences of `page` and `at-xy`.

export const ROWS = 24;
export const COLUMNS = 80;
const TAB_STOP = 8;

const blankRow = () => /** @type {string[]} */ ([]);

export class Grid {
  #rows = Array.from({ length: ROWS }, blankRow);
  #row = 0;
  #column = 0;

  /**
   * Whether a sequence is one that needs the grid.
   * @param {string} letter Its last.
   */
  static obeys = (letter) => 'HfJ'.includes(letter);

  /** @type {(letter: string, numbers: number[]) => void} */
  obey(letter, [first = 0, second = 0]) {
    if (letter === 'J') {
      this.#rows = this.#rows.map((row, index) => (first === 0 && index < this.#row ? row : blankRow()));
    } else if (letter === 'K') {
      this.#rows[this.#row].splice(this.#column);
    } else if (Grid.obeys(letter)) {
      this.#row = Math.min(Math.max(first, 1), ROWS) - 1;
      this.#column = Math.min(Math.max(second, 1), COLUMNS) - 1;
    }
  }

  /** @param {string} character */
  put(character) {
    if (character === '\n') this.#newLine();
    else if (character === '\r') this.#column = 0;
    else if (character === '\b') this.#column = Math.max(this.#column - 1, 0);
    else if (character === '\t') this.#column = Math.min(this.#column + TAB_STOP - (this.#column % TAB_STOP), COLUMNS);
    else if (character >= ' ') this.#place(character);
  }

  /** @param {string} character */
  #place(character) {
    if (this.#column === COLUMNS) this.#newLine();
    this.#rows[this.#row][this.#column++] = character;
  }

  #newLine() {
    this.#column = 0;
    if (this.#row < ROWS - 1) this.#row++;
    else this.#rows = [...this.#rows.slice(1), blankRow()];
  }

  /** As far down as anything is written. */
  get lines() {
    const lines = this.#rows.map((row) => Array.from(row, (character) => character ?? ' ').join(''));
    return lines.slice(0, lines.findLastIndex((line) => line.trim()) + 1);
  }
}
