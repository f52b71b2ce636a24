// The first lesson. Code stands between backquotes.

/**
 * A line for a copy of the Forth, which starts with an empty stack. What is not named must be empty after it.
 * @typedef {{line: string, leaves?: string, prints?: string, shownAs?: string}} Trial
 */

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {string} text
 * @property {string} task
 * @property {string} answer What would do, for those who ask.
 * @property {RegExp} [typed] What the visitor's line must look like.
 * @property {string} [top] What that line must leave on top of the stack.
 * @property {string} [prints] What it must print, among other things.
 * @property {Trial[]} [trials]
 * @property {'bootstrap'} [view]
 */

/** @type {Step[]} */
export const STEPS = [
  {
    title: 'The stack',
    text: 'Forth keeps numbers on a stack, a pile on which the newest lies on top. A number goes onto the pile. A word such as `+` takes its numbers off, and puts its result back. You can see the stack above the prompt, with its top at the right. Forth answers `ok <1>` when all is well and the stack holds one number.',
    task: 'Type `2 3 +` at the prompt, with the spaces, and press Enter.',
    answer: '2 3 +',
    typed: /\+/,
    top: '5',
  },
  {
    title: 'Printing',
    text: 'The word `.` takes the top number and prints it. There are also `-`, `*` and `/`. You need no brackets, since each word works on what is there by then: `1 2 + 3 * .` prints 9.',
    task: 'Add 4 and 5, multiply the sum by 6, and print the result.',
    answer: '4 5 + 6 * .',
    typed: /\+.*\*/,
    prints: '54',
  },
  {
    title: 'Moving numbers',
    text: '`dup` copies the top number, `drop` throws it away, and `swap` exchanges the top two. Try them, and watch the stack.',
    task: 'Leave the square of 12 on top of the stack, and type 12 only once.',
    answer: '12 dup *',
    typed: /\bdup\b/i,
    top: '144',
  },
  {
    title: 'Your own words',
    text: 'A colon starts a new word and a semicolon ends it. After `: triple 3 * ;` you can type `5 triple .` just as if Forth had always had that word.',
    task: 'Define `double`, which doubles the top number.',
    answer: ': double 2 * ;',
    trials: [
      { line: '21 double', leaves: '42' },
      { line: '-4 double', leaves: '-8' },
    ],
  },
  {
    title: 'Decisions',
    text: '`<`, `=` and `>` compare two numbers, and leave -1 for yes or 0 for no. Inside a definition, `if` takes that answer: `: sign 0 < if -1 else 1 then ;` runs one part or the other, and goes on after `then`.',
    task: 'Define `fee`, which takes an age and leaves 5 if it is below 18, and else 9.',
    answer: ': fee 18 < if 5 else 9 then ;',
    trials: [
      { line: '3 fee', leaves: '5' },
      { line: '17 fee', leaves: '5' },
      { line: '18 fee', leaves: '9' },
      { line: '70 fee', leaves: '9' },
    ],
  },
  {
    title: 'Loops',
    text: 'Inside a definition, `do` takes a limit and a start, and `loop` goes back to it. `i` gives the count: `: digits 10 0 do i . loop ;` prints 0 to 9. And `." hi"` prints a text; mind the space after the first quote.',
    task: 'Define `stars`, so that `3 stars` prints `***` and `5 stars` prints five.',
    answer: ': stars 0 do ." *" loop ;',
    trials: [
      { line: '3 stars', prints: '***' },
      { line: '5 stars', prints: '*****' },
    ],
  },
  {
    title: 'Memory',
    text: '`variable lives` makes a place for a number. `3 lives !` stores one there, and `lives @` fetches it.',
    task: 'Make a variable `score`, and define `point`, which adds 1 to it.',
    answer: 'variable score  : point score @ 1 + score ! ;',
    trials: [{ line: '40 score !  point point  score @', leaves: '42' }],
  },
  {
    title: 'The turtle',
    text: '`require turtle.fs` loads more words. `start` clears the picture and puts a turtle in its middle. `30 move` walks 30 dots and leaves a line, and `90 turn` turns left by 90 degrees.',
    task: 'Load the turtle and start it. Then draw a corner: 40 dots, a right angle, and 40 more.',
    answer: 'require turtle.fs  start 40 move 90 turn 40 move',
    trials: [
      {
        line: 'turtle-x @ abs  turtle-y @ abs',
        leaves: '40 40',
        shownAs: 'asking how far the turtle is across and up',
      },
    ],
  },
  {
    title: 'Words from words',
    text: 'A program is small words made of smaller ones. A box is a side and a turn, four times. `move` uses up its number, so copy that first with `dup`, and `drop` it at the end.',
    task: 'Define `box`, so that `start 50 box` draws a square with sides of 50.',
    answer: 'require turtle.fs  : box 4 0 do dup move 90 turn loop drop ;  start 50 box',
    trials: [
      { line: 'start 20 box' },
      {
        line: 'start 20 box  :noname 0 110 50 do 110 50 do i j get - loop loop ; execute  turtle-x @ turtle-y @',
        leaves: '80 0 0',
        shownAs: 'counting the dots of a box of 20, and asking where the turtle ends,',
      },
    ],
  },
  {
    title: 'Forth is made of Forth',
    text: 'The words that you started with are defined just as yours are. `help` says what one does, and `see` shows how.',
    task: 'Look inside the word `space`, which prints one. You will find `bl`, the blank, and `emit`, which prints a character.',
    answer: 'see space',
    prints: ': space',
  },
  {
    title: 'Change the kernel',
    text: 'The kernel is the heart of this Forth, and here is its source. Rebuild has the old kernel compile a new one, which must then compile itself to the very same bytes. The new Forth starts without the words that you have defined.',
    task: "In the marked line, change `bl` to `'_'`, and press Rebuild. Then try `1 . 2 .` at the prompt.",
    answer: ": space  ( -- )  '_' emit ;",
    trials: [{ line: 'space', prints: '_' }],
    view: 'bootstrap',
  },
];
