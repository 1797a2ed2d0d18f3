import type { Link } from '../rig/core/link.js';

const MAX_AWAITED_BYTES = 64 * 1024;

/** A two-wire line or a current loop gives back what is sent. This drops those bytes. */
export function withoutEcho(link: Link): Link {
  let awaited = Buffer.alloc(0);
  return {
    modem: link.modem,
    close: () => link.close(),
    send(bytes, onLeft) {
      awaited = Buffer.concat([awaited, bytes]).subarray(-MAX_AWAITED_BYTES);
      link.send(bytes, onLeft);
    },
    listen: (listener) =>
      link.listen({
        lost: (cause) => listener.lost(cause),
        data(bytes, sinceMs) {
          let same = 0;
          while (same < bytes.length && same < awaited.length && bytes[same] === awaited[same]) same++;
          // After a collision the rest of the echo will not come as it was sent.
          awaited = awaited.subarray(same < bytes.length ? awaited.length : same);
          if (same < bytes.length) listener.data(bytes.subarray(same), sinceMs);
        },
      }),
  };
}
