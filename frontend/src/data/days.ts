/** A calendar date as whole days since 1970, which no time zone can shift. */
export type Day = number;

const DAY_MS = 86_400_000;

export const dayOfInstant = (instant: Date | number): Day => Math.floor(+instant / DAY_MS);
export const parseDay = (iso: string): Day => dayOfInstant(Date.parse(iso));
export const dateOf = (day: Day): Date => new Date(day * DAY_MS);
export const isoOf = (day: Day): string => dateOf(day).toISOString().slice(0, 10);
