// A two-wire line or a current loop gives back what is sent. This drops those bytes.
import type { Link } from '../rig/core/links/link.js';

const MAX_AWAITED_BYTES = 64 * 1024;

/** With `isTelling`, the line is taken to echo only once it has given back a frame that no device would send. */
export function withoutEcho(link: Link, isTelling?: (frame: Buffer) => boolean): Link {
  let awaited: Buffer = Buffer.alloc(0);
  let echoes = !isTelling;
  return {
    modem: link.modem,
    close: () => link.close(),
    send(bytes, onLeft) {
      if (echoes) awaited = Buffer.concat([awaited, bytes]).subarray(-MAX_AWAITED_BYTES);
      else awaited = isTelling!(bytes) ? bytes : awaited.subarray(0, 0);
      link.send(bytes, onLeft);
    },
    listen: (listener) =>
      link.listen({
        lost: (cause) => listener.lost(cause),
        data(bytes, sinceMs) {
          let same = 0;
          while (same < bytes.length && same < awaited.length && bytes[same] === awaited[same]) same++;
          echoes ||= same > 0 && same === awaited.length;
          // After a collision the rest of the echo will not come as it was sent.
          awaited = awaited.subarray(same < bytes.length ? awaited.length : same);
          if (!echoes) listener.data(bytes, sinceMs);
          else if (same < bytes.length) listener.data(bytes.subarray(same), sinceMs);
        },
      }),
  };
}
