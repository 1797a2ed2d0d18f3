// The conversations of a logic controller or yard processor to which the shared scenarios can be put.
import { InputError, prefixed, unknown, type Rig, type Values } from 'safeside';
import type { Post } from '../logic/area.js';
import { beyond, MOST_BLOCKS, pinOf, siteOf, type Site } from '../logic/site.js';
import { DEVICES } from '../yard/reference.js';
import type { Subject } from './subject.js';

export const PROCEED = { aspect: 'clear', 'ats-p': 3, 'ats-s': true, 'relay-1': true, 'relay-2': true };
export const STOP = { aspect: 'stop', 'ats-p': 0, 'ats-s': false, 'relay-1': false, 'relay-2': false };

/** The command after next shows a change at the latest. That one comes from 350 ms to 450 ms on. */
export const NEXT_BUT_ONE_MS = 300;

/** The same for what comes out of step with the cycle, and so may just miss one. */
export const FOLLOWS_MS = 450;

export const NEIGHBOUR_LOSES_MS = 750;

const across = (prefixes: string[], values: Values): Values =>
  Object.assign({}, ...prefixes.map((prefix) => prefixed(prefix, values))) as Values;

function commanding(names: string[], ambient: Values): Omit<Subject, 'permissive' | 'restrictive' | 'shows'> {
  const partners = names.map((name) => `${name}-`);
  return {
    datagram: 'feedback',
    echoMs: 0,
    ambient,
    idle: across(partners, { permissive: false }),
    followsMs: NEXT_BUT_ONE_MS,
    losesMs: NEXT_BUT_ONE_MS,
    partners,
  };
}

const inArea = ({ fcs, neighbours, clear }: Site): ReturnType<typeof commanding> => ({
  ...commanding([...fcs.map(({ name }) => name), ...neighbours], clear),
  neighbours: neighbours.map((name) => `${name}-`),
});

/** The FC's feedback holds its own signal at stop, or for an interface FC the signal before it. */
function towardsFc(site: Site, fc: string): Subject {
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
    ...inArea(site),
    permissive: { [pin]: true },
    restrictive: { [pin]: false },
    shows: {
      permissive: { ...showing('clear', false, 'clear'), [`${fc}-permissive`]: true },
      restrictive: showing('stop', false, 'caution'),
      lost: showing('stop', true, 'stop'),
    },
  };
}

/** Its word shows at the last signal before it. */
function towardsNeighbour(site: Site, post: Post): Subject {
  const [{ name }, pin, aspect] = [post.ahead, pinOf(beyond(post).blocks!), `${post.name}-aspect`];
  const isTold = site.posts.some(({ rear }) => rear === name);
  return {
    ...inArea(site),
    datagram: 'boundary',
    port: site.portOf(name),
    permissive: { [pin]: MOST_BLOCKS },
    restrictive: { [pin]: 0 },
    shows: {
      permissive: { [aspect]: 'clear', ...(isTold && { [`${name}-permissive`]: true }) },
      restrictive: { [aspect]: 'caution' },
      lost: { [aspect]: 'stop' },
    },
    followsMs: FOLLOWS_MS,
    losesMs: NEIGHBOUR_LOSES_MS,
  };
}

/** A partner is given by its name, or by its place on the site. By default it is an FC with a signal in rear. */
function controller(rig: Rig, device: string, partner?: string): Subject {
  const site = siteOf(rig.device(device));
  const { posts } = site;
  const fcs = site.fcs.map(({ name }) => name);
  const lasts = posts.filter(({ ahead }) => ahead.sort === 'neighbour');
  const places = new Map([
    ['first FC', fcs[0]],
    ['last FC', fcs.at(-1)],
    ['interface FC', site.fcs.find(({ sort }) => sort === 'interface')?.name],
    ['first neighbour', lasts[0]?.ahead.name],
    ['last neighbour', lasts.at(-1)?.ahead.name],
    ...[...fcs, ...lasts.map(({ ahead }) => ahead.name)].map((name) => [name, name] as const),
  ]);
  if (partner === undefined)
    return towardsFc(site, posts.find(({ ahead }) => ahead.sort === 'signal')?.ahead.name ?? posts[0]!.name);
  if (!places.has(partner)) throw new InputError(unknown('partner', partner, places.keys()));
  const lacking = partner === 'interface FC' ? partner : 'signal that leads to a neighbour';
  const name = places.get(partner) ?? rig.skip(`${site.controller} has no ${lacking}.`);
  const post = lasts.find(({ ahead }) => ahead.name === name);
  return post ? towardsNeighbour(site, post) : towardsFc(site, name);
}

function yardProcessor(_: Rig, __: string, device = DEVICES[0]!): Subject {
  if (!DEVICES.includes(device)) throw new InputError(unknown('partner', device, DEVICES));
  const wanted = DEVICES.map((name) => `wanted-${name}-`);
  return {
    ...commanding(DEVICES, { ...across(wanted, PROCEED), [`${device}-obeying`]: true }),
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
    losesMs: 500,
  };
}

export const COMMANDING: Record<string, (rig: Rig, device: string, partner?: string) => Subject> = {
  'nescs-lc': controller,
  'nescs-yard-processor': yardProcessor,
};
