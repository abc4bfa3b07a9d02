// Wording that several parts of the page share.

/** Up to this many tokens are dots. */
const DOTTED_TOKENS = 3;

/**
 * Cuts a text to at most `limit` characters, the last of which is then an ellipsis.
 * @param {string} text
 * @param {number} limit
 */
export function shorten(text, limit) {
  // A character takes at most two code units, so this much of a long text shows it to be too long.
  const characters = [...text.slice(0, 2 * (limit + 1))];
  if (characters.length <= limit) {
    return text;
  }
  return `${characters.slice(0, limit - 1).join("")}…`;
}

/**
 * @param {string} text
 * @param {number} count
 */
export function withCount(text, count) {
  return count > 1 ? `${count} × ${text}` : text;
}

/**
 * What to say below a list of the first molecules of a solution.
 * @param {SolutionEntry[]} solution
 * @param {number} limit How many molecules the list has room for.
 */
export function solutionNote(solution, limit) {
  if (solution.length === 0) {
    return "Nothing is left.";
  }
  return solution.length > limit ? `and ${solution.length - limit} more` : "";
}

/**
 * What a place shows of its tokens, as in src/output/pictures/net.rs.
 * @param {number} count
 */
export function tokensText(count) {
  if (count === Infinity) {
    return "ω";
  }
  return count <= DOTTED_TOKENS ? "●".repeat(count) : String(count);
}

/**
 * A number of tokens with their place.
 * @param {number} count
 * @param {string} title
 */
export function countedTitle(count, title) {
  return count === 1 ? title : `${count === Infinity ? "ω" : count} × ${title}`;
}

/**
 * The classes that hold, as in a `class` attribute.
 * @param {Record<string, boolean>} holds
 */
export function classesOf(holds) {
  return Object.keys(holds).filter((name) => holds[name]).join(" ");
}
