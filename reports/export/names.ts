/** Gives names that are one plain word each, and all different, for formats that split at blanks. */
export function wordMaker(most = Infinity): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    const plain = name.replace(/[^\w-]/gu, '_') || '_';
    let word = plain.slice(0, most);
    for (let count = 2; taken.has(word); count++)
      word = `${plain.slice(0, most - `_${count}`.length)}_${count}`;
    taken.add(word);
    return word;
  };
}
