import type { Heartbeat, Timestamp } from "./contract";
import { dayOfInstant, parseDay } from "./days";

export type Health = "stopped" | "failing" | "ended" | "quiet" | "fresh";

const SILENCE_MS = 50 * 3_600_000;

export function ageInDays(stamp: Timestamp, now: number): number {
  return dayOfInstant(now) - parseDay(stamp.last_date);
}

export function lastSignOfLife(stamp: Timestamp, heartbeat: Heartbeat | null): number {
  return Math.max(Date.parse(stamp.updated_at), Date.parse(heartbeat?.checked_at ?? "") || 0);
}

/** The same rules as `nipacast status`, on the reader's clock: a dead worker cannot report itself. */
export function healthOf(stamp: Timestamp, heartbeat: Heartbeat | null, now: number): Health {
  if (now - lastSignOfLife(stamp, heartbeat) > SILENCE_MS) return "stopped";
  if (heartbeat?.failing) return "failing";
  if (ageInDays(stamp, now) > stamp.ended_after_days) return "ended";
  if (ageInDays(stamp, now) > stamp.quiet_after_days) return "quiet";
  return "fresh";
}
