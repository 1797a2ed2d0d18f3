import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { launch } from './bench.js';

/** Starts a command that serves the console, and gives its two addresses. */
export async function withConsole(folder, ...args) {
  const running = launch(folder, args);
  await running.says('to watch');
  const [control, watch] = running.stdout.match(/http:\S+/g);
  return Object.assign(running, { control, watch });
}

/** A page without a browser. It has drawn each view as soon as it comes, unless it `isFrozen`. */
export async function viewerAt(address, options = {}) {
  const socket = new WebSocket(address.replace('http', 'ws'), options);
  const viewer = {
    socket,
    view: {},
    views: 0,
    isFrozen: false,
    ask: (request) => socket.send(JSON.stringify(request)),
  };
  socket.on('message', (message) => {
    Object.assign(viewer.view, JSON.parse(message));
    viewer.views++;
    if (!viewer.isFrozen) viewer.ask({ type: 'seen' });
  });
  // The first view may come with the opening, and a test reads it at once.
  await once(socket, 'message');
  onTestFinished(() => socket.terminate());
  return viewer;
}
