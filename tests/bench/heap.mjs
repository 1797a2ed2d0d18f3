// Loaded before a program, to tell its live heap now and then.
setInterval(() => {
  globalThis.gc();
  console.error(`heap ${process.memoryUsage().heapUsed}`);
}, 2000).unref();
