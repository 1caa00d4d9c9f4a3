/** The orders that the map shows, with their lines and signs. */
import { computed } from "@preact/signals";
import type { Duty, LonLat, Words } from "../api/types";
import { beside } from "../map/geometry";
import { fires, openFires, proposal } from "./dispatch";
import { duties, forecast, isStale, outlook, side } from "./forecast";
import { system } from "./preferences";
import { isDimmed, lit } from "./selection";
import { catalogue, frame, setup } from "./session";

export type Line = { pen: string; path: LonLat[]; colour?: string; lit?: boolean; dim?: boolean };

const EXTENT_PENS = ["likely edge", "worst"];

export function colourOf(type: string): string {
  return catalogue.value?.unit_types[type] ?? "#37474f";
}

export function wordsOf(duty: Duty): Words {
  return duty.words[system.value] as Words;
}

/** An order, and each that follows it. */
export function sequenceOf(duty: Duty): Duty[] {
  return [duty, ...(duty.then ? sequenceOf(duty.then) : [])];
}

export function workOf(duty: Duty): Line[] {
  return sequenceOf(duty).map(({ pen, path }) => ({ pen, path, colour: colourOf(duty.type) }));
}

export const onMap = computed(() =>
  outlook.value && side.value === "without_plan" ? [] : duties.value,
);

/** Ways in and out, and later stretches of edge, show only for the units that are chosen. */
function linesOf(duty: Duty): Line[] {
  const [isLit, dim] = [lit.value.has(duty.unit), isDimmed(duty.unit)];
  const ways = (isLit ? sequenceOf(duty) : []).flatMap(({ route, escape: out, further, pen }) => [
    ...further.map((path) => ({ pen, path, colour: colourOf(duty.type) })),
    { pen: "access", path: route },
    { pen: "escape", path: out },
  ]);
  return [...ways, ...workOf(duty).map((work) => ({ ...work, lit: isLit, dim }))];
}

/** Of all the fires at once: their edges, and the moves that are proposed. */
function overview(): Line[] {
  const edges = openFires.value.flatMap(({ outline }) => outline);
  return [
    ...edges.map((path) => ({ pen: "active", path })),
    ...(proposal.value?.moves ?? []).map(({ type, path: [from, [lon, lat]] }) => ({
      pen: "move",
      path: [from, [beside(lon, from[0]), lat]] satisfies LonLat[],
      colour: colourOf(type),
    })),
  ];
}

export const lines = computed((): Line[] => {
  if (fires.value) return overview();
  const now = frame.value?.minute ?? 0;
  const known = setup.value?.edges ?? [];
  const isPlain = outlook.value || known.every(({ pen, minute }) => pen === "active" && !minute);
  const edges = known
    .filter(({ pen }) => pen !== "active" || !isPlain)
    .filter(({ pen, minute }) => minute === now || (pen === "contained" && minute < now))
    .flatMap(({ pen, lines }) => lines.map((path) => ({ pen, path })));
  const extents = (forecast.value?.extents ?? []).flatMap(({ outline }, index) =>
    outline.map((path) => ({ pen: EXTENT_PENS[index] ?? "", path })),
  );
  const offered = (setup.value?.control_lines ?? []).map((path) => ({ pen: "control", path }));
  return [...offered, ...edges, ...extents, ...onMap.value.flatMap(linesOf)].filter(
    ({ path }) => path.length > 1,
  );
});

/** Those of the chosen units. With none chosen, a plan shows its safety zones and its breaks. */
export const signs = computed(() => {
  const isPlan = !!outlook.value && !isStale.value && onMap.value.length > 0;
  const own = onMap.value.flatMap((duty) =>
    sequenceOf(duty)
      .flatMap(({ signs }) => signs)
      .filter(({ kind }) =>
        lit.value.size ? lit.value.has(duty.unit) : isPlan && kind === "Safety Zone",
      ),
  );
  const all = [...own, ...((isPlan && outlook.value?.breaks) || [])];
  return [...new Map(all.map((sign) => [`${sign.kind} ${sign.at}`, sign]))];
});
