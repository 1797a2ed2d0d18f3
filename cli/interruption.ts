/** Settles when the user asks a command that serves to end. */
export function interruption(): Promise<unknown> {
  // A listener for a signal does not keep the process alive.
  setInterval(() => {}, 60_000);
  return new Promise((resolve) =>
    ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'].forEach((signal) => process.on(signal, resolve)),
  );
}
