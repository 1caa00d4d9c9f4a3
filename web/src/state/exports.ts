/** Files on their way out. */
import { api, download } from "../api/client";
import type { Outlook } from "../api/types";
import { current, makeOutlook, picked } from "./forecast";
import { finish } from "./jobs";
import { complain, notice, tell } from "./notices";
import { positions, system } from "./preferences";
import { dialog } from "./screen";
import { branch, incident, shown } from "./session";

function save(path: string, ending: string): Promise<void> {
  return download(path, `${incident.value?.name ?? "fire"}${ending}`).catch(complain);
}

export function saveIncident(): Promise<void> {
  return save(`/api/incidents/${incident.value?.id}/file`, ".wetline.json");
}

export function saveScenario(): Promise<void> {
  const path = `/api/incidents/${shown.value?.incident}/setups/${shown.value?.frame.setup}/file`;
  return save(path, ".json");
}

export async function saveVideo(): Promise<void> {
  const moment = branch.value?.steps.at(-1)?.moment;
  if (!incident.value || !moment) return;
  const params = { path: { incident: incident.value.id, moment }, query: { units: system.value } };
  const request = api.POST("/api/incidents/{incident}/moments/{moment}/video", { params });
  const video = await finish<string>(request).catch(complain);
  if (video) await save(`/api/videos/${video}`, ".mp4");
}

/** Never a trial, or a plan from before a change. */
async function planInForce(): Promise<Outlook | undefined> {
  picked.value = null;
  return current.value ?? (await makeOutlook());
}

export function styleQuery(): string {
  return `units=${system.value}&positions=${positions.value}`;
}

/** Without a name, all of them as a zip. */
export async function savePlanFile(name?: string): Promise<void> {
  const made = await planInForce();
  if (!made) return;
  tell("Making the file…");
  const told = notice.value;
  const path = `/api/plans/${made.plan}/files${name ? `/${name}` : ""}?${styleQuery()}`;
  await save(path, name ? ` ${name}` : ".zip");
  if (notice.value === told) notice.value = null;
}

export async function openBriefing(): Promise<void> {
  const made = await planInForce();
  if (made) dialog.value = { kind: "briefing", plan: made.plan };
}
