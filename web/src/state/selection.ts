/** The unit or the division whose work is lit up. */
import { computed, signal } from "@preact/signals";
import { duties } from "./forecast";

export const selection = signal<{ unit?: string; division?: string }>({});

/** The names of the units that are chosen. With none, nothing is dimmed. */
export const lit = computed(() => {
  const { unit, division } = selection.value;
  const own = duties.value.filter((duty) => division && duty.division === division);
  return new Set(unit ? [unit] : own.map((duty) => duty.unit));
});

export function isDimmed(unit: string): boolean {
  return lit.value.size > 0 && !lit.value.has(unit);
}
