/** Which panel and dialog are open, and what a click on the map does. */
import { signal } from "@preact/signals";
import type { LonLat, Task } from "../api/types";
import { TASKS } from "../tasks";

export type Tab = "fire" | "resources" | "forecast" | "train";
export const tab = signal<Tab>(isPhone() ? "forecast" : "resources");
export const isPanelOpen = signal(true);

export function isPhone(): boolean {
  return innerWidth <= 640;
}

export function openTab(name: Tab): void {
  tab.value = name;
  isPanelOpen.value = true;
}

export type Dialog =
  { kind: "help" | "incidents" | "form" | "compare" } | { kind: "briefing"; plan: string };
export const dialog = signal<Dialog | null>(null);

/** An order that `isTrial` is forecast and compared, and not given. */
export type OrderTool = { kind: "order"; unit: string; task: Task; isTrial?: boolean };
export type Tool =
  | { kind: "pan" | "ignite" | "draw" | "paint" | "close" | "edge" | "control" | "fetch" }
  | { kind: "move"; unit: string }
  | { kind: "base"; type: string; count: number }
  | OrderTool;
export const tool = signal<Tool>({ kind: "pan" });

export function putToolDown(): void {
  tool.value = { kind: "pan" };
}

/** What a tool draws, unless it takes a single click. */
export function shapeOf(held: Tool): "line" | "area" | undefined {
  if (held.kind === "draw" || held.kind === "close") return "area";
  if (held.kind === "edge" || held.kind === "control") return "line";
  return held.kind === "order" && TASKS[held.task].isLine ? "line" : undefined;
}

/** The place of a finding in a debrief. */
export const finding = signal<LonLat | null>(null);
export const replacesFire = signal(false);
export const edgeIs = signal<"contained" | "active">("contained");
export const clockwise = signal(true);

export const brush = signal({
  brush: "water" as "water" | "people" | "fuel" | "load" | "road",
  widthPx: 28,
  model: "",
  people_per_km2: 500,
  load: 1.5,
});

/** The size of the outline that is being drawn. */
export const sketch = signal<{ areaHa: number; perimeterM: number } | null>(null);
