/** The plans that were made at the step on screen, and which of them is shown. */
import { computed, effect, signal } from "@preact/signals";
import { answer, api } from "../api/client";
import type { Edit, Outlook } from "../api/types";
import { apply, inTurn } from "./changes";
import { finish } from "./jobs";
import { complain } from "./notices";
import { isPlaying, pause } from "./playback";
import { atEnd, branch, cursor, frame, incident, moment } from "./session";

export type Layer = "probability" | "arrival" | "flare";

export const LAYER_NAMES: Record<Layer, string> = {
  probability: "Chance of burning",
  arrival: "Arrival time",
  flare: "Chance of a flare-up",
};

const STEPS_KEPT = 3;

const byStep = signal<[origin: string, plans: Outlook[]][]>([]);
const origin = computed(() => branch.value?.steps[cursor.value.step]?.origin);

export const isForecasting = signal(false);
export const runs = signal<number | null>(null);
export const layer = signal<Layer>("probability");
export const side = signal<"with_plan" | "without_plan">("with_plan");
export const picked = signal<string | null>(null);

export const options = computed(
  () => byStep.value.find(([step]) => step === origin.value)?.[1] ?? [],
);
const real = computed(() => options.value.filter(({ is_trial }) => !is_trial));

/** The plan for the incident as it stands, which is the one that is printed and played. */
export const current = computed(() => real.value.findLast((one) => one.moment === moment.value));

/** After a change the last forecast stays on the map, to be compared with the next. */
export const outlook = computed(
  () =>
    options.value.find(({ plan }) => plan === picked.value) ?? current.value ?? real.value.at(-1),
);
export const isStale = computed(() => !!outlook.value && outlook.value.moment !== moment.value);
export const forecast = computed(() => outlook.value?.[side.value]);

/** An order by hand shows at once, even over a forecast that was made before it. */
export const duties = computed(() => {
  const [planned, now] = [outlook.value?.duties, frame.value];
  if (!planned || !now) return now?.duties ?? [];
  if (!isStale.value || outlook.value?.plan === picked.value) return planned;
  return now.units.flatMap(
    ({ name, pinned }) => (pinned ? now.duties : planned).find(({ unit }) => unit === name) ?? [],
  );
});

async function refresh(): Promise<void> {
  const [id, step] = [incident.peek()?.id, origin.peek()];
  if (!id || !step) return;
  const params = { path: { incident: id, origin: step } };
  const path = "/api/incidents/{incident}/steps/{origin}/outlooks";
  const plans = await answer<Outlook[]>(api.GET(path, { params }));
  if (!plans.length) return;
  const others = byStep.value.filter(([other]) => other !== step);
  byStep.value = [...others.slice(1 - STEPS_KEPT), [step, plans]];
}

// A plan that was made on another device, or before a reload, is there to be read.
const resting = computed(() => atEnd.value && !isPlaying.value && origin.value);
effect(() => {
  if (resting.value) refresh().catch(() => {});
});
effect(() => {
  if (moment.value) picked.value = null;
});

/** The changes in `trial` count for this plan alone. */
export async function makeOutlook(trial: Edit[] = []): Promise<Outlook | undefined> {
  if (isForecasting.value) return;
  if (trial.length && !current.value && !(await makeOutlook())) return;
  pause();
  isForecasting.value = true;
  try {
    await inTurn(async () => {});
    if (!incident.value || !moment.value) return;
    const params = { path: { incident: incident.value.id, moment: moment.value } };
    const path = "/api/incidents/{incident}/moments/{moment}/outlook";
    const body = { runs: runs.value, trial };
    const made = await finish<Outlook>(api.POST(path, { params, body }));
    await refresh();
    if (made) picked.value = made.is_trial ? made.plan : null;
    return made;
  } catch (error) {
    return complain(error);
  } finally {
    isForecasting.value = false;
  }
}

/** Makes whole plans of the planner's other choices, to be shown, compared and chosen. */
export async function weighAlternatives({ plan, moment, alternatives }: Outlook): Promise<void> {
  if (isForecasting.value || !incident.value) return;
  const params = { path: { incident: incident.value.id, plan } };
  const path = "/api/incidents/{incident}/plans/{plan}/alternative";
  isForecasting.value = true;
  try {
    for (const { name } of alternatives.slice(1)) {
      if (options.value.some((one) => one.alternative === name && one.moment === moment)) continue;
      if (!(await finish<Outlook>(api.POST(path, { params, body: { name } })))) break;
    }
    await refresh();
  } catch (error) {
    complain(error);
  } finally {
    isForecasting.value = false;
  }
}

export function choosePlan(plan: string): Promise<void> {
  return inTurn(async () => {
    if (!incident.value) return;
    const { id, revision } = incident.value;
    const request = { params: { path: { incident: id, plan } }, body: { revision } };
    await apply(api.POST("/api/incidents/{incident}/plans/{plan}/choice", request));
    await refresh();
  });
}
