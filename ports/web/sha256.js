// SHA-256, as FIPS 180-4 gives it. Browsers offer theirs only to pages from files or over HTTPS.

const BLOCK = 64;
const ROUNDS = 64;

/** @type {number[]} */
const primes = [];
for (let candidate = 2; primes.length < ROUNDS; candidate++) {
  if (primes.every((prime) => candidate % prime !== 0)) primes.push(candidate);
}

/** @param {number} root */
const fractionBits = (root) => ((root % 1) * 2 ** 32) | 0;
const roundConstants = primes.map((prime) => fractionBits(Math.cbrt(prime)));

/** @type {(word: number, count: number) => number} */
const rotate = (word, count) => (word >>> count) | (word << (32 - count));

/** @param {Uint8Array} bytes */
export function sha256(bytes) {
  const padded = new Uint8Array(Math.ceil((bytes.length + 9) / BLOCK) * BLOCK);
  const view = new DataView(padded.buffer);
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  view.setBigUint64(padded.length - 8, BigInt(bytes.length * 8));

  let hash = primes.slice(0, 8).map((prime) => fractionBits(Math.sqrt(prime)));
  const schedule = new Int32Array(ROUNDS);
  for (let start = 0; start < padded.length; start += BLOCK) {
    let [a, b, c, d, e, f, g, h] = hash;
    for (let round = 0; round < ROUNDS; round++) {
      if (round < 16) {
        schedule[round] = view.getInt32(start + 4 * round);
      } else {
        const early = schedule[round - 15];
        const late = schedule[round - 2];
        const mixedEarly = rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3);
        const mixedLate = rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10);
        schedule[round] = schedule[round - 16] + mixedEarly + schedule[round - 7] + mixedLate;
      }
      const choice = (e & f) ^ (~e & g);
      const majority = (a & b) ^ (a & c) ^ (b & c);
      const first =
        h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + choice + roundConstants[round] + schedule[round];
      const second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + majority;
      [a, b, c, d, e, f, g, h] = [(first + second) | 0, a, b, c, (d + first) | 0, e, f, g];
    }
    hash = [a, b, c, d, e, f, g, h].map((word, index) => (word + hash[index]) | 0);
  }
  return hash.map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}
