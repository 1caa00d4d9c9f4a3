/** Files and open data on their way in. */
import { api } from "../api/client";
import type { Changed, LonLat } from "../api/types";
import { apply, inTurn } from "./changes";
import { fires, readFleet } from "./dispatch";
import { makeOutlook } from "./forecast";
import { addToForm, openForm, withFiles } from "./form";
import { notice, tell } from "./notices";
import { pause } from "./playback";
import { dialog, openTab } from "./screen";
import { incident, moment } from "./session";

const HEAD_BYTES = 200;

/** Whether Wetline saved it, as a scenario or an incident. Zeros are those of UTF-16. */
async function isWhole(file: File): Promise<boolean> {
  const head = (await file.slice(0, 2 * HEAD_BYTES).text()).replaceAll("\0", "");
  return /"wetline-(scenario|timeline)"/.test(head) || file.name.endsWith(".wetline.json");
}

/** Files go straight into the open incident. The form takes those that start one, or need more. */
export async function addFiles(files: File[]): Promise<void> {
  if (!files.length) return;
  const opens = (await Promise.all(files.map(isWhole))).includes(true);
  if (!opens && dialog.value?.kind === "form") return addToForm(files);
  if (!opens && fires.value && files.length === 1 && files[0]) return readFleet(files[0]);
  if (!opens && !incident.value) return openForm({ files });
  pause();
  dialog.value = null;
  const send = async () => {
    const { id, revision } = incident.value ?? {};
    const [query, data] = [{ incident: id, revision, moment: moment.value }, withFiles(files)];
    const request = { params: { query }, body: { files: [] }, bodySerializer: () => data };
    return apply(api.POST("/api/uploads", request));
  };
  const ask = (): undefined => void openForm({ files, edits: true });
  const names =
    files.length > 3 ? `${files.length} files` : files.map(({ name }) => name).join(", ");
  report(`Read ${names}.`, await inTurn(send, opens ? undefined : ask));
}

export function chooseFiles(): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => addFiles([...(input.files ?? [])]);
  input.click();
}

export async function fetchData(at: LonLat): Promise<void> {
  pause();
  const changed = await inTurn(() => {
    const body = { at, incident: incident.value?.id, moment: moment.value };
    return apply(api.POST("/api/fetch", { body }));
  });
  report("This is a new incident on open data.", changed);
}

async function fitAndPlan(offer: string): Promise<void> {
  const changed = await inTurn(async () => {
    if (!incident.value) return;
    const { id, revision } = incident.value;
    const request = { params: { path: { incident: id } }, body: { revision, offer } };
    return apply(api.POST("/api/incidents/{incident}/fit", request));
  });
  const text = "The forecast and the new plan draw on what the fire showed.";
  if (changed) tell(text, { details: changed.notes });
  else if (notice.value?.kind !== "error") return; // It was cancelled.
  openTab("forecast");
  await makeOutlook();
}

/** What a change has to say, and what to do next. */
export function report(text: string, changed?: Changed): void {
  if (!changed) return;
  const [offer, details] = [changed.fit_offer, changed.notes];
  if (offer) {
    const action = { label: "Fit the forecast to it", run: () => fitAndPlan(offer) };
    const more = "The incident goes on from this perimeter. A fit learns from it, and plans anew.";
    tell(`${text} ${more}`, { details, action });
    return;
  }
  const action = { label: "Check the details", run: () => openForm({ edits: true }) };
  tell(text, { details, action: details.some((note) => note.includes("“")) ? action : undefined });
}
