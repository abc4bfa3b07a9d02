// The trail of a private name through an occurrence net. It knows nothing of the page.
//
// Conditions are numbered as they come to light, so the first that knows a name shows where it was
// made. After that it reaches a stranger only by being sent: an event teaches it to each condition
// that it consumes and that did not know it.

/**
 * @typedef {object} Lesson
 * @property {number} event
 * @property {number} learner The condition that received the name.
 */

/**
 * @typedef {object} Trail
 * @property {number[]} conditions Those that know the name.
 * @property {number[]} firstKnowers Those among them that came to light as it was made.
 * @property {Lesson[]} lessons
 * @property {number[]} uses The events that happen on it.
 * @property {number[]} events All that make it, pass it or happen on it.
 */

/**
 * @param {GameData} data
 * @param {number} channel
 * @returns {Trail}
 */
export function trailOf(data, channel) {
  const knows = data.molecules.map(({ channels }) => channels.includes(channel));
  const conditions = [...data.conditions.keys()].filter((condition) => {
    return knows[data.conditions[condition].molecule];
  });
  const origin = data.conditions[conditions[0]];
  const firstKnowers = conditions.filter((condition) => {
    const { producer, source } = data.conditions[condition];
    return producer === origin.producer && source === origin.source;
  });

  /** @type {Trail} */
  const trail = { conditions, firstKnowers, lessons: [], uses: [], events: [] };
  for (const [event, { channel: subject, sent, preset }] of data.events.entries()) {
    const isSent = sent.includes(channel);
    for (const learner of isSent ? preset : []) {
      if (!knows[data.conditions[learner].molecule]) {
        trail.lessons.push({ event, learner });
      }
    }
    if (subject === channel) {
      trail.uses.push(event);
    }
    if (isSent || subject === channel || event === origin?.producer) {
      trail.events.push(event);
    }
  }
  return trail;
}

/**
 * The private names that some conditions know, each once.
 * @param {GameData} data
 * @param {number[]} conditions
 */
export function privateNamesOf(data, conditions) {
  const molecules = conditions.map((condition) => data.conditions[condition].molecule);
  const names = new Set(molecules.flatMap((molecule) => data.molecules[molecule].channels));
  return [...names].filter((name) => data.channels[name].private);
}
