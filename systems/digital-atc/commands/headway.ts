// The command that finds the minimum headway.
import { EXIT, parseDurationMs, put, say, tell } from 'safeside';
import { loadLine, loadStock } from 'safeside/line';
import { minimumHeadway } from '../headway.js';

export default function headway(
  options: Record<'line' | 'train' | 'from' | 'to' | 'dwell', string> & { json?: boolean },
): number {
  const [{ line, notes }, { stock, notes: more }] = [loadLine(options.line), loadStock(options.train)];
  const service = {
    line,
    stock,
    from: options.from,
    to: options.to,
    dwellMs: parseDurationMs(options.dwell),
  };
  const results = (['digital', 'stepped'] as const).map((system) => {
    const { seconds, place } = minimumHeadway(service, system);
    return [
      system,
      { headwayS: seconds[1], trainsPerHour: Math.floor(3600 / seconds[1]), limitedAt: place },
    ] as const;
  });
  tell([...notes, ...more]);
  if (options.json) return put(`${JSON.stringify(Object.fromEntries(results))}\n`, undefined);
  say(
    results.map(
      ([system, { headwayS, trainsPerHour, limitedAt }]) =>
        `Under ${system} ATC: ${headwayS} s, or ${trainsPerHour} trains an hour. Any closer, and the follower is braked at ${limitedAt}.`,
    ),
  );
  return EXIT.pass;
}
