// The page's own assets, and the files of the run that it shows.
import { createReadStream, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream';
import { packageFile } from '../../rig/core/files/package-files.js';
import { isInside } from '../../rig/core/files/path-in.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};
const PAGE_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'; form-action 'none'";
/** A run's folder may have come from anyone. */
const RUN_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'";

export function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
}

/** Undefined unless it is a plain file inside the folder, once links have been followed. */
function fileIn(folder: string, name: string): string | undefined {
  try {
    const file = join(folder, decodeURIComponent(name));
    return isInside(folder, file) && statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

function send(response: ServerResponse, file: string | undefined, policy: string): void {
  if (!file) return refuse(response, 404, 'There is no such file.');
  response.writeHead(200, {
    'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream',
    'Content-Security-Policy': policy,
    'X-Content-Type-Options': 'nosniff',
    // The address holds a token.
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  });
  pipeline(createReadStream(file), response, () => {});
}

export function sendAsset(response: ServerResponse, path: string): void {
  const name = path === '/' ? 'index.html' : /^\/([\w-]+\.(?:js|css))$/.exec(path)?.[1];
  const folder = packageFile(name?.endsWith('.js') ? 'dist' : '', 'cli', 'console', 'page');
  send(response, name && fileIn(folder, name), PAGE_POLICY);
}

export function sendRunFile(response: ServerResponse, folder: string | undefined, name: string): void {
  send(response, folder && fileIn(folder, name), RUN_POLICY);
}
