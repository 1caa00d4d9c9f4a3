import { findFire } from "./map/camera";
import { theMap } from "./map/map";
import { undo } from "./state/changes";
import { saveIncident } from "./state/exports";
import { makeOutlook } from "./state/forecast";
import { notice } from "./state/notices";
import { back, forward, scrubTo, togglePlay } from "./state/playback";
import { system } from "./state/preferences";
import { dialog, finding, openTab, putToolDown, type Tool, tool } from "./state/screen";
import { selection } from "./state/selection";
import { incident } from "./state/session";

type Shortcut = { keys: string[]; shown: string; does: string; run: () => unknown };

const take = (kind: "ignite" | "draw" | "paint") => () => {
  if (kind !== "paint" || incident.value) tool.value = { kind } satisfies Tool;
};

function dismiss(): void {
  if (tool.value.kind === "pan") notice.value = null;
  if (tool.value.kind === "pan") [selection.value, finding.value] = [{}, null];
  putToolDown();
}

export function planAndForecast(): void {
  openTab("forecast");
  void makeOutlook();
}

export const SHORTCUTS: Shortcut[] = [
  { keys: [" "], shown: "Space", does: "Play or pause", run: togglePlay },
  { keys: [".", "arrowright"], shown: ". or →", does: "One step on", run: forward },
  { keys: [",", "arrowleft"], shown: ", or ←", does: "One step back", run: back },
  { keys: ["home"], shown: "Home", does: "The start", run: () => scrubTo(0) },
  { keys: ["end"], shown: "End", does: "The last step played", run: () => scrubTo(Infinity) },
  { keys: ["p"], shown: "P", does: "Plan and forecast", run: planAndForecast },
  { keys: ["i"], shown: "I", does: "Ignite", run: take("ignite") },
  { keys: ["d"], shown: "D", does: "Draw a fire", run: take("draw") },
  { keys: ["b"], shown: "B", does: "Paint", run: take("paint") },
  { keys: ["escape"], shown: "Esc", does: "Put the tool down", run: dismiss },
  {
    keys: ["f"],
    shown: "F",
    does: "Find the fire",
    run: () => theMap.value && findFire(theMap.value),
  },
  {
    keys: ["u"],
    shown: "U",
    does: "Metric or US units",
    run: () => (system.value = system.value === "us" ? "metric" : "us"),
  },
  { keys: ["ctrl+z"], shown: "Ctrl+Z", does: "Undo", run: undo },
  {
    keys: ["ctrl+s"],
    shown: "Ctrl+S",
    does: "Save to a file",
    run: () => incident.value && saveIncident(),
  },
  { keys: ["?"], shown: "?", does: "This help", run: () => (dialog.value = { kind: "help" }) },
];

/** Whether the element that has the focus needs the key itself. */
function isTaken(key: string, target: Element): boolean {
  if (key === "escape" || target.matches(".scrubber")) return false;
  if (target.matches("select, input:not([type=checkbox], [type=radio], [type=range])")) return true;
  if (key === " ") return target.matches("button, input, summary");
  return key.startsWith("arrow") && target.matches("canvas, input, [role=tab]");
}

export function onKey(event: KeyboardEvent): void {
  const key = (event.ctrlKey || event.metaKey ? "ctrl+" : "") + event.key.toLowerCase();
  const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(key));
  if (!shortcut || event.altKey || dialog.value || isTaken(key, event.target as Element)) return;
  if (key !== "escape") event.preventDefault();
  shortcut.run();
}
