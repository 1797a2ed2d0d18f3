// Runs the parts that are named, or all of them. It exits 1 if a target is missed.
const PARTS = ['line', 'nescs', 'evidence', 'console'];

const named = process.argv.slice(2);
const stray = named.find((name) => !PARTS.includes(name));
if (stray) throw new Error(`There is no benchmark "${stray}". There are: ${PARTS.join(', ')}.`);
for (const part of named.length > 0 ? named : PARTS) await import(`./${part}.js`);
