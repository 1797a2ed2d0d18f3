/** A closed terminal or pipe must not end a run, or keep its report from being written. */
export function ignoreLostOutput(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}
