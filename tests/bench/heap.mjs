// Loaded before a program, to tell its live heap and its resident memory now and then.
setInterval(() => {
  globalThis.gc();
  const { heapUsed, rss } = process.memoryUsage();
  console.error(`memory ${heapUsed} ${rss}`);
}, 2000).unref();
