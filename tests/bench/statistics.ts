export const range = (count) => [...Array(count).keys()];

/** The least value that this share of the values does not pass. */
export const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

export const median = (values) => quantile(values, 0.5);

/** Runs `round` this often. Gives a function for the median of anything that is picked from a round. */
export async function medians(count, round) {
  const rounds = [];
  while (rounds.length < count) rounds.push(await round());
  return (pick) => median(rounds.map(pick));
}
