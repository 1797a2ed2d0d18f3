// What a model writes a walk with.

/** Steps without their keywords. One that begins with `Then` is a check. There are none where a move cannot be made. */
export type Lines = string | false | undefined | readonly Lines[];

export type Range = readonly [low: number, high: number, unit: string];
