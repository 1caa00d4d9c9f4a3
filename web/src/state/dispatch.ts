/** All the fires at once: the units to hand out, and the moves that are proposed. */
import { batch, computed, effect, signal } from "@preact/signals";
import { answer, api, download } from "../api/client";
import type { Fire, LonLat, Proposal, SpareFleet, SpareUnit } from "../api/types";
import { capital } from "../format";
import { inTurn } from "./changes";
import { finish } from "./jobs";
import { complain, tell } from "./notices";
import { pause } from "./playback";
import { system } from "./preferences";
import { putToolDown } from "./screen";
import { closeIncident, incident } from "./session";

export const ALL_FIRES = "all";

/** Null unless they are what the page shows. */
export const fires = signal<Fire[] | null>(null);
export const proposal = signal<Proposal | null>(null);

type Brief = {
  incidents: string[];
  units: SpareUnit[];
  free: string[];
  reserve: Record<string, number>;
};

const BLANK: Brief = { incidents: [], units: [], free: [], reserve: {} };

/** What the duty officer has set. It outlasts a reload of the tab. */
export const brief = signal<Brief>({ ...BLANK, ...JSON.parse(sessionStorage.brief ?? "{}") });
effect(() => sessionStorage.setItem("brief", JSON.stringify(brief.value)));

export const openFires = computed(() =>
  (fires.value ?? []).filter(({ status }) => !status.over && status.phase !== "unlit"),
);

effect(() => {
  if (incident.value) fires.value = null;
});

/** A reserve shrinks with its units, and a pin goes with its fire. */
export function rebrief(change: Partial<Brief>): void {
  const { units, reserve, ...rest } = { ...brief.value, ...change };
  const kept = [...Map.groupBy(units, ({ type }) => type)].map(([type, own]) => [
    type,
    Math.min(reserve[type] ?? 0, own.length),
  ]);
  const freed = (unit: SpareUnit) =>
    rest.incidents.includes(unit.pinned_to ?? "") ? unit : { ...unit, pinned_to: null };
  batch(() => {
    brief.value = { ...rest, units: units.map(freed), reserve: Object.fromEntries(kept) };
    proposal.value = null;
  });
}

/** At first the fires that count are those that burn when the latest one does. */
function countConcurrent(): void {
  const [latest] = openFires.value;
  const meets = ({ now, end }: Fire) =>
    latest && Date.parse(now) < Date.parse(latest.end) && Date.parse(end) > Date.parse(latest.now);
  const incidents = openFires.value.filter(meets).map(({ id }) => id);
  if (`${incidents.toSorted()}` !== `${brief.value.incidents.toSorted()}`) rebrief({ incidents });
}

export async function loadFires(): Promise<void> {
  const found = await answer<Fire[]>(api.GET("/api/fires"));
  pause();
  putToolDown();
  batch(() => {
    closeIncident();
    fires.value = found;
    countConcurrent();
  });
  history.replaceState(null, "", `#${ALL_FIRES}`);
}

export function showFires(): Promise<void> {
  return inTurn(loadFires);
}

/** They get names that no unit of any incident has. */
export function addSpares(type: string, count: number, at: LonLat): void {
  const units = [...brief.value.units];
  const taken = new Set([
    ...units.map(({ name }) => name),
    ...(fires.value ?? []).flatMap(({ units }) => units),
  ]);
  const wanted = units.length + count;
  for (let number = 1; units.length < wanted; number++) {
    const name = `${type === "uav" ? "UAV" : capital(type)} ${number}`;
    if (!taken.has(name)) units.push({ name, type, at, ready_minutes: 0, pinned_to: null });
  }
  rebrief({ units });
}

/** With no change the unit is removed. */
export function changeSpare(name: string, change?: Partial<SpareUnit>): void {
  const changed = (unit: SpareUnit) => (change ? { ...unit, ...change } : []);
  rebrief({ units: brief.value.units.flatMap((one) => (one.name === name ? changed(one) : one)) });
}

export function readFleet(file: File): Promise<void> {
  return inTurn(async () => {
    const data = new FormData();
    data.append("file", file);
    const params = { query: { incidents: brief.value.incidents } };
    const request = { params, body: { file: "" }, bodySerializer: () => data };
    const { units, notes } = await answer<SpareFleet>(api.POST("/api/fleets", request));
    const others = brief.value.units.filter(({ name }) => units.every((one) => one.name !== name));
    rebrief({ units: [...others, ...units] });
    tell(`Read ${file.name}.`, { details: notes });
  });
}

export function propose(): Promise<void> {
  return inTurn(async () => {
    const asked = brief.value;
    const made = await finish<Proposal>(api.POST("/api/allocations", { body: asked }));
    if (made && brief.value === asked) proposal.value = made;
  });
}

export function sendMoves({ key, moves }: Proposal): Promise<void> {
  return inTurn(async () => {
    const request = api.POST("/api/allocations/{key}/moves", { params: { path: { key } } });
    const changed = await finish<string[]>(request).catch((error) => {
      proposal.value = null;
      throw error;
    });
    if (!changed) return;
    const isLeft = ({ name }: SpareUnit) =>
      moves.every(({ unit, source }) => source || unit !== name);
    rebrief({ units: brief.value.units.filter(isLeft) });
    fires.value &&= await answer<Fire[]>(api.GET("/api/fires"));
    tell("The units are on their way. Open a fire to plan with them.");
  });
}

export function saveProposal({ key }: Proposal): Promise<void> {
  return download(`/api/allocations/${key}/pdf?units=${system.value}`, "allocation.pdf").catch(
    complain,
  );
}
