// Keeps the page connected to its server.
import type { Request, View } from '../view.js';

const RETRY_MS = 1000;
/** The server speaks at least twice a second. */
const SILENT_MS = 4000;

const token = encodeURIComponent(new URLSearchParams(location.search).get('token') || 'none');
let socket: WebSocket | undefined;

/** What this tab has chosen and where it is in a replay, which outlast a reload. */
export const kept = JSON.parse(sessionStorage.getItem(token) ?? '{}') as {
  choice?: Request & { type: 'choose' };
  place?: Request;
};
const save = (): void => sessionStorage.setItem(token, JSON.stringify(kept));

export function keepPlace(transport: View['transport']): void {
  if (!transport) return;
  kept.place = transport.isLive
    ? undefined
    : { type: 'seek', timeMs: transport.timeMs, line: transport.line };
  save();
}

export function ask(request: Request): void {
  if (request.type === 'choose') kept.choice = { ...kept.choice, ...request };
  if (request.type === 'jump' && request.mark === 'failure') delete kept.choice?.train;
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(request));
}

/** Keeps trying, unless the token is refused. `onLost` hears why there is no connection. */
export function connect(onView: (changes: Partial<View>) => void, onLost: (reason: string) => void): void {
  const own = (socket = new WebSocket(`ws://${location.host}/?token=${token}`));
  const retry = async (): Promise<void> => {
    clearTimeout(silence);
    own.onclose = own.onmessage = null;
    own.close();
    onLost('The connection is lost, so this page is out of date and cannot stop the bench. Trying again.');
    const answer = await fetch(`/token/${token}/`).catch(() => undefined);
    if (answer?.status === 403)
      onLost('Access is refused. Open the address that Safeside printed, with its token.');
    else setTimeout(() => connect(onView, onLost), RETRY_MS);
  };
  let silence = setTimeout(() => void retry(), SILENT_MS);
  own.onopen = () => {
    for (const request of [kept.choice, kept.place]) if (request) ask(request);
  };
  own.onclose = () => void retry();
  own.onmessage = ({ data }: MessageEvent<string>) => {
    clearTimeout(silence);
    silence = setTimeout(() => void retry(), SILENT_MS);
    onView(JSON.parse(data) as Partial<View>);
    ask({ type: 'seen' });
  };
}
