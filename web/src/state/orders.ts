/** Orders by hand. One that is refused stays on the map with its reason, to be drawn again. */
import { signal } from "@preact/signals";
import type { LonLat } from "../api/types";
import { edit } from "./changes";
import { makeOutlook } from "./forecast";
import { notice, tell } from "./notices";
import { clockwise, dialog, type OrderTool, putToolDown, tool } from "./screen";

export const refused = signal<{ points: LonLat[]; reason: string } | null>(null);

const AT_ONCE = { start_minute: null, end_minute: null, follows: false };

/** Of the order in hand. One that `follows` comes after those that the unit has. */
export const timing = signal<{
  start_minute: number | null;
  end_minute: number | null;
  follows: boolean;
}>(AT_ONCE);

tool.subscribe(() => {
  [refused.value, timing.value] = [null, AT_ONCE];
});

export async function giveOrder(held: OrderTool, points: LonLat[]): Promise<void> {
  const { unit, task, isTrial } = held;
  const order = {
    kind: "pin",
    unit,
    task,
    points,
    clockwise: clockwise.value,
    ...timing.value,
  } as const;
  refused.value = null;
  const done = await (isTrial ? makeOutlook([order]) : edit(order));
  if (!done) {
    if (notice.value?.kind !== "error" || tool.value !== held) return;
    refused.value = { points, reason: notice.value.text };
    notice.value = null;
    return;
  }
  if (tool.value === held) putToolDown();
  if (isTrial) dialog.value = { kind: "compare" };
  else tell(`${unit} has the order.`);
}
