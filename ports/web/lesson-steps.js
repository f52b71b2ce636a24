// The first lesson. Code stands between backquotes.

/**
 * A line for a copy of the Forth, which starts with an empty stack. What is not named must be empty after it.
 * @typedef {object} Trial
 * @property {string} line
 * @property {string} [leaves]
 * @property {string} [prints]
 * @property {string} [advice] What to tell the learner if it fails, in place of the line and its result.
 */

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {string} text
 * @property {string} task
 * @property {string} answer What would do, for those who ask.
 * @property {string} [top] What must be on top of the stack.
 * @property {string} [prints] What must have been printed during the step, among other things.
 * @property {string[]} [uses] The names that must have been typed during the step.
 * @property {Record<string, string>} [needs] The words that the trials call, each with what to say while it is missing.
 * @property {Trial[]} [trials]
 * @property {'bootstrap'} [view]
 */

const NEEDS_TURTLE = { 'turtle-x': 'load the turtle first, with `require turtle.fs`.' };
const toDefine = (/** @type {string} */ name) => ({
  [name]: `there is no word \`${name}\`. Its definition starts with \`: ${name}\` and ends with \`;\`.`,
});
/** Counts the dots of the picture, and then gives the turtle's place. */
const MEASURE = ':noname 0 160 0 do 160 0 do i j get - loop loop ; execute  turtle-x @ turtle-y @';

/** @type {Step[]} */
export const STEPS = [
  {
    title: 'The stack',
    text: 'Forth keeps numbers on a stack, which you can see above the prompt with its top at the right. A number that you type goes on top. A word such as `+` takes its numbers off and puts its result back. The answer `ok <1>` means that all is well and the stack holds one number.',
    task: 'Type `2 3 +` at the prompt, with the spaces, and press Enter.',
    answer: '2 3 +',
    top: '5',
    uses: ['+'],
  },
  {
    title: 'Printing',
    text: 'The word `.` takes the top number and prints it. There are also `-`, `*` and `/`. You need no brackets, because each word works on what is on the stack by then: `1 2 + 3 * .` prints 9.',
    task: 'Add 4 and 5, multiply the sum by 6, and print the result.',
    answer: '4 5 + 6 * .',
    prints: '54',
    uses: ['+', '*'],
  },
  {
    title: 'Moving numbers',
    text: '`dup` copies the top number, `drop` throws it away, and `swap` exchanges the top two. Try them, and watch the stack.',
    task: 'Leave the square of 12 on top of the stack, and type 12 only once.',
    answer: '12 dup *',
    top: '144',
    uses: ['dup'],
  },
  {
    title: 'Your own words',
    text: 'A colon starts a new word and a semicolon ends it. After `: triple 3 * ;` you can type `5 triple .` just as if Forth had always had that word. To correct a word, define it again.',
    task: 'Define `double`, which doubles the top number.',
    answer: ': double 2 * ;',
    needs: toDefine('double'),
    trials: [
      { line: '21 double', leaves: '42' },
      { line: '-4 double', leaves: '-8' },
    ],
  },
  {
    title: 'Decisions',
    text: '`<`, `=` and `>` compare two numbers, and leave -1 for yes or 0 for no. Inside a definition, `if` takes that answer: `: warm 20 > if 1 else 0 then ;` runs one part or the other, and goes on after `then`.',
    task: 'Define `fee`, which takes an age. It leaves 5 if the age is below 18, and 9 otherwise.',
    answer: ': fee 18 < if 5 else 9 then ;',
    needs: toDefine('fee'),
    trials: [
      { line: '3 fee', leaves: '5' },
      { line: '17 fee', leaves: '5' },
      { line: '18 fee', leaves: '9' },
      { line: '70 fee', leaves: '9' },
    ],
  },
  {
    title: 'Loops',
    text: 'Inside a definition, `?do` takes a limit and a start, and repeats the words up to `loop`. `i` gives the count: `: digits 10 0 ?do i . loop ;` prints 0 to 9. `." hi"` prints a text, and needs the space after its first quote. Numbers here have 16 bits, so they wrap around after 65,535.',
    task: 'Define `stars`, so that `3 stars` prints `***` and `0 stars` prints nothing.',
    answer: ': stars 0 ?do ." *" loop ;',
    needs: toDefine('stars'),
    trials: [
      { line: '3 stars', prints: '***' },
      { line: '5 stars', prints: '*****' },
      {
        line: '0 stars',
        advice:
          '`0 stars` should print nothing. Use `?do`: a plain `do` always starts its loop, and then counts through all 65,536 numbers of 16 bits before it is back at 0.',
      },
    ],
  },
  {
    title: 'Memory',
    text: '`variable lives` makes a place for a number. `3 lives !` stores one there, and `lives @` fetches it.',
    task: 'Make a variable `score`, and define `point`, which adds 1 to it.',
    answer: 'variable score  : point score @ 1 + score ! ;',
    needs: { score: 'start with `variable score`.', ...toDefine('point') },
    trials: [
      {
        line: '40 score !  point point  score @',
        leaves: '42',
        advice: '`point` should fetch the score with `score @`, add 1, and store the sum with `score !`.',
      },
    ],
  },
  {
    title: 'The turtle',
    text: '`require turtle.fs` loads more words. `start` clears the picture and puts a turtle in its middle. `30 move` walks 30 dots and leaves a line, and `90 turn` turns left by 90 degrees.',
    task: 'Load the turtle and start it. Then draw a corner: 40 dots, a right angle, and 40 more.',
    answer: 'require turtle.fs  start 40 move 90 turn 40 move',
    needs: NEEDS_TURTLE,
    trials: [
      {
        line: 'turtle-x @ abs  turtle-y @ abs',
        leaves: '40 40',
        advice: 'the corner needs `40 move`, then `90 turn`, then `40 move`. `start` begins again.',
      },
    ],
  },
  {
    title: 'Words from words',
    text: 'A program is small words made of smaller ones. A box is a side and a turn, four times. `move` uses up its number, so copy that first with `dup`, and `drop` it at the end.',
    task: 'Define `box`, so that `start 50 box` draws a square with sides of 50.',
    answer: 'require turtle.fs  : box 4 0 ?do dup move 90 turn loop drop ;  start 50 box',
    needs: { ...NEEDS_TURTLE, ...toDefine('box') },
    trials: [
      {
        line: 'start 20 box',
        advice:
          '`box` should use up the one number that it is given, and print nothing. Copy the size with `dup` for each `move`, and `drop` it at the end.',
      },
      ...[20, 50].map((size) => ({
        line: `start ${size} box  ${MEASURE}`,
        leaves: `${4 * size} 0 0`,
        advice: `\`start ${size} box\` should draw four sides of ${size}, and end where it began. Try it, and look at the picture. Does each \`move\` get a copy of the size?`,
      })),
    ],
  },
  {
    title: 'Forth is made of Forth',
    text: 'The words that you started with are defined just as yours are. `help dup` says what `dup` does, and `see dup` shows how.',
    task: 'Look inside the word `space`. You will find `bl`, the code of a blank, and `emit`, which prints a character.',
    answer: 'see space',
    uses: ['see', 'space'],
    prints: ': space',
  },
  {
    title: 'Change the kernel',
    text: 'The kernel is the core of this Forth, and this is its source. Rebuild compiles a new kernel, which must then compile itself to the same bytes. A character between two straight quotes stands for its code.',
    task: "In the marked line, change `bl` to `'_'`, and press Rebuild.",
    answer: ": space  ( -- )  '_' emit ;",
    trials: [
      { line: 'space', prints: '_', advice: "change `bl` to `'_'` in the line of `space`, and then press Rebuild." },
    ],
    view: 'bootstrap',
  },
];
