// The conversations of a logic controller or yard processor to which the shared scenarios can be put.
import { InputError, prefixed, unknown, type Rig, type Values } from 'safeside';
import { TIME_OUT_TOLERANCE_MS } from '../commanding-end.js';
import { CYCLE_MS, ROLES } from '../link/datagrams.js';
import type { Post } from '../logic/area.js';
import { beyond, MOST_BLOCKS, pinOf, siteOf, type Site } from '../logic/site.js';
import { DEVICES } from '../yard/reference.js';
import type { Subject } from './subject.js';

export const PROCEED = { aspect: 'clear', 'ats-p': 3, 'ats-s': true, 'relay-1': true, 'relay-2': true };
export const STOP = { aspect: 'stop', 'ats-p': 0, 'ats-s': false, 'relay-1': false, 'relay-2': false };

/** The usual `response-time`. */
export const FOLLOWS_MS = 450;

/** Feedback comes just after a command, so no command falls in the last part of the response time but the one that is due. */
const IN_STEP_MS = 150;

/** By then a silent neighbour is surely lost. */
export const NEIGHBOUR_LOST_MS = ROLES.neighbour.silenceMs + TIME_OUT_TOLERANCE_MS;

const across = (prefixes: string[], values: Values): Values =>
  Object.assign({}, ...prefixes.map((prefix) => prefixed(prefix, values))) as Values;

function commanding(
  names: string[],
  ambient: Values,
  responseMs: number,
): Omit<Subject, 'permissive' | 'restrictive' | 'shows'> {
  const partners = names.map((name) => `${name}-`);
  return {
    datagram: 'feedback',
    echoMs: 0,
    ambient,
    idle: across(partners, { permissive: false }),
    followsMs: responseMs - IN_STEP_MS,
    // An FC is lost a cycle after its next feedback was due.
    losesMs: responseMs - IN_STEP_MS + CYCLE_MS,
    partners,
  };
}

const inArea = ({ fcs, neighbours, clear }: Site, responseMs: number): ReturnType<typeof commanding> => ({
  ...commanding([...fcs.map(({ name }) => name), ...neighbours], clear, responseMs),
  neighbours: neighbours.map((name) => `${name}-`),
});

/** The FC's feedback holds its own signal at stop, or for an interface FC the signal before it. */
function towardsFc(site: Site, fc: string, responseMs: number): Subject {
  const own = site.posts.find(({ name }) => name === fc);
  const post = own ?? site.posts.find(({ ahead }) => ahead.name === fc)!;
  const pin = own ? `${fc}-own-clear` : pinOf(beyond(post).farHalf);
  const rear = own && site.posts.find(({ ahead }) => ahead.name === fc);
  const showing = (aspect: string, isFlagged: boolean, inRear: string): Values => ({
    [`${post.name}-aspect`]: aspect,
    [`${fc}-time-out`]: isFlagged,
    ...(rear && { [`${rear.name}-aspect`]: inRear }),
  });
  return {
    ...inArea(site, responseMs),
    permissive: { [pin]: true },
    restrictive: { [pin]: false },
    shows: {
      permissive: showing('clear', false, 'clear'),
      restrictive: showing('stop', false, 'caution'),
      lost: showing('stop', true, 'stop'),
    },
  };
}

/** Its word shows at the last signal before it. */
function towardsNeighbour(site: Site, post: Post, responseMs: number): Subject {
  const [{ name }, pin, aspect] = [post.ahead, pinOf(beyond(post).blocks!), `${post.name}-aspect`];
  const isTold = site.posts.some(({ rear }) => rear === name);
  return {
    ...inArea(site, responseMs),
    datagram: 'boundary',
    port: site.portOf(name),
    permissive: { [pin]: MOST_BLOCKS },
    restrictive: { [pin]: 0 },
    shows: {
      permissive: { [aspect]: 'clear', ...(isTold && { [`${name}-permissive`]: true }) },
      restrictive: { [aspect]: 'caution' },
      lost: { [aspect]: 'stop' },
    },
    followsMs: responseMs,
    losesMs: NEIGHBOUR_LOST_MS + responseMs,
  };
}

/** A partner is given by its name, or by its place on the site. By default it is an FC with a signal in rear. */
function controller(rig: Rig, device: string, partner?: string): Subject {
  const site = siteOf(rig.device(device));
  const [{ posts }, responseMs] = [site, rig.parameter(`${device}.response-time`, 'ms')];
  const fcs = site.fcs.map(({ name }) => name);
  const lasts = posts.filter(({ ahead }) => ahead.sort === 'neighbour');
  const places = new Map([
    ['first FC', fcs[0]],
    ['last FC', fcs.at(-1)],
    ['first neighbour', lasts[0]?.ahead.name],
    ['last neighbour', lasts.at(-1)?.ahead.name],
    ...[...fcs, ...lasts.map(({ ahead }) => ahead.name)].map((name) => [name, name] as const),
  ]);
  if (partner === undefined)
    return towardsFc(
      site,
      posts.find(({ ahead }) => ahead.sort === 'signal')?.ahead.name ?? posts[0]!.name,
      responseMs,
    );
  if (!places.has(partner)) throw new InputError(unknown('partner', partner, places.keys()));
  const name = places.get(partner) ?? rig.skip(`${site.controller} has no signal that leads to a neighbour.`);
  const post = lasts.find(({ ahead }) => ahead.name === name);
  return post ? towardsNeighbour(site, post, responseMs) : towardsFc(site, name, responseMs);
}

function yardProcessor(rig: Rig, unit: string, device = DEVICES[0]!): Subject {
  if (!DEVICES.includes(device)) throw new InputError(unknown('partner', device, DEVICES));
  const wanted = DEVICES.map((name) => `wanted-${name}-`);
  return {
    ...commanding(
      DEVICES,
      { ...across(wanted, PROCEED), [`${device}-obeying`]: true },
      rig.parameter(`${unit}.response-time`, 'ms'),
    ),
    permissive: { [`${device}-input-1`]: true },
    restrictive: { [`${device}-input-1`]: false },
    shows: {
      permissive: {
        [`indicated-${device}-input-1`]: true,
        ...prefixed(`${device}-`, { 'time-out': false, aspect: 'clear', permissive: true }),
      },
      restrictive: { [`indicated-${device}-input-1`]: false, [`${device}-time-out`]: false },
      lost: {
        ...prefixed(`indicated-${device}-`, { 'input-1': false, obeying: false }),
        [`${device}-time-out`]: true,
      },
    },
  };
}

export const COMMANDING: Record<string, (rig: Rig, device: string, partner?: string) => Subject> = {
  'nescs-lc': controller,
  'nescs-yard-processor': yardProcessor,
};
