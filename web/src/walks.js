// Where the cuts of a run lie in the state graph. It knows nothing of the page.

/**
 * The strides that some events make from the start, as far as the cuts are known.
 * @param {Walks} walks
 * @param {number[]} events
 */
export function stridesOf({ cuts }, events) {
  const strides = [];
  let cut = 0;
  for (const event of events) {
    const stride = cuts[cut].strides.find((candidate) => candidate.event === event);
    if (!stride) {
      break;
    }
    strides.push(stride);
    cut = stride.to;
  }
  return strides;
}

/**
 * The cut after some events, unless it is not known.
 * @param {Walks} walks
 * @param {number[]} events
 */
export function cutAfter(walks, events) {
  const strides = stridesOf(walks, events);
  return strides.length === events.length ? (strides.pop()?.to ?? 0) : null;
}

/**
 * The fewest events that lead from a cut to one with a given state, if any do.
 * @param {Walks} walks
 * @param {number} start
 * @param {number} state
 */
export function wayToState({ cuts }, start, state) {
  /** @type {Map<number, number[]>} */
  const ways = new Map([[start, []]]);
  // A loop over a map also visits what is added on the way.
  for (const [cut, way] of ways) {
    if (cuts[cut].state === state) {
      return way;
    }
    for (const { event, to } of cuts[cut].strides) {
      if (!ways.has(to)) {
        ways.set(to, [...way, event]);
      }
    }
  }
  return null;
}
