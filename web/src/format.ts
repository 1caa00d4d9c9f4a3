/** Figures as people read them. The server speaks only metric. */
import { figure } from "./figures";
import { system } from "./state/preferences";
import { setup } from "./state/session";

/** A unit, and how many of it make one of the server's. */
export type Measure = { symbol: string; factor: number };

const CHAIN_M = 20.1168;
const MEASURES = {
  area: { metric: ["ha", 1], us: ["acres", 1 / 0.40468564224] },
  short: { metric: ["m", 1], us: ["ft", 1 / 0.3048] },
  long: { metric: ["km", 1e-3], us: ["mi", 1 / 1609.344] },
  speed: { metric: ["km/h", 1], us: ["mph", 1 / 1.609344] },
  density: { metric: ["per km²", 1], us: ["per mi²", 1.609344 ** 2] },
} as const;

export function measure(kind: keyof typeof MEASURES): Measure {
  const [symbol, factor] = MEASURES[kind][system.value];
  return { symbol, factor };
}

export function amount(kind: keyof typeof MEASURES, value: number): string {
  const { symbol, factor } = measure(kind);
  return `${figure(value * factor)} ${symbol}`;
}

export function length(metres: number): string {
  return amount(metres * measure("long").factor >= 1 ? "long" : "short", metres);
}

/** Fireline is measured in chains in the US. */
export function fireline(metres: number): string {
  return system.value === "us" ? `${figure(metres / CHAIN_M)} ch` : length(metres);
}

export function duration(minutes: number): string {
  return minutes < 90 ? `${Math.round(minutes)} min` : `${figure(minutes / 60)} h`;
}

/** The incident's own time, whatever the zone of this computer. */
function local(minute: number): Date {
  const start = Date.parse(`${setup.value?.start.slice(0, 19) ?? "1970-01-01T00:00"}Z`);
  return new Date(start + Math.floor(minute + 1e-3) * 60_000);
}

export function clock(minute: number): string {
  return local(minute).toISOString().slice(11, 16);
}

function dayOf(date: Date): string {
  return date.toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
}

export function day(minute: number): string {
  return dayOf(local(minute));
}

/** The time, with the day unless it is the first. */
export function when(minute: number): string {
  return day(minute) === day(0) ? clock(minute) : `${day(minute)} ${clock(minute)}`;
}

/** A time that the server wrote in some incident's zone. */
export function stamp(iso: string): string {
  return `${dayOf(new Date(`${iso.slice(0, 10)}T00:00Z`))} ${iso.slice(11, 16)}`;
}

export function zone(): string {
  return `UTC${setup.value?.start.slice(19).replace("-", "−")}`;
}

export const COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"] as const;

export function compass(degrees: number): string {
  return COMPASS[Math.round(degrees / 45) % 8] ?? "N";
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
