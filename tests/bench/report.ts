/** Every figure so far, each with the part that measured it. */
export const figures = [];

let [part, stream] = [undefined, process.stdout];

/** With `isAside`, standard output is left free for the JSON. */
export function beginPart(name, isAside) {
  [part, stream] = [name, isAside ? process.stderr : process.stdout];
  stream.write(`\n${name}\n`);
}

export const shown = (value) => String(Number.isInteger(value) ? value : Number(value.toPrecision(3)));

/** A share is rounded down, so that it never looks whole when it is not. */
export const shownShare = (value) => String(Math.floor(value * 1e4 + 1e-9) / 1e4);

export function report(key, what, value, { least, most, show = shown } = {}) {
  if (!Number.isFinite(value)) throw new Error(`${what} came out as ${value}.`);
  const isMet = value >= (least ?? -Infinity) && value <= (most ?? Infinity);
  const target = least !== undefined ? `at least ${least}` : most !== undefined ? `at most ${most}` : '';
  figures.push({ part, key, what, value, text: show(value), target, isMet });
  const aim = target && `  (${target}: ${isMet ? 'met' : 'MISSED'})`;
  stream.write(`  ${what.padEnd(72)}${show(value).padStart(9)}${aim}\n`);
}
