// Long work in short slices, so that the page never freezes.

const SLICE_MILLISECONDS = 12;

/** A timer would wait some milliseconds, and far longer in a hidden tab. */
const nextTurn = () =>
  new Promise((resolve) => {
    const channel = new MessageChannel();
    channel.port1.onmessage = resolve;
    channel.port2.postMessage(undefined);
  });

/**
 * Calls `work` until it gives something.
 * @template T
 * @param {() => T | undefined} work
 * @param {() => void} [between] Called whenever the page gets a turn.
 * @returns {Promise<T>}
 */
export async function inSlices(work, between) {
  for (;;) {
    for (const end = performance.now() + SLICE_MILLISECONDS; performance.now() < end;) {
      const result = work();
      if (result !== undefined) return result;
    }
    between?.();
    await nextTurn();
  }
}
