/** The one form that starts an incident or edits it. Only what the user changed is sent. */
import { batch, signal } from "@preact/signals";
import { api, Refusal } from "../api/client";
import type { Changed, FormView } from "../api/types";
import { apply, inTurn } from "./changes";
import { finish } from "./jobs";
import { pause } from "./playback";
import { dialog } from "./screen";
import { catalogue, incident, moment } from "./session";

export type UnitRow = {
  was?: string;
  type?: string;
  name?: string;
  arrives?: string;
  base?: string;
};

type Entered = {
  edits: boolean;
  files: File[];
  fields: Record<string, string>;
  units: UnitRow[];
  released: string[];
  fire: number | null;
  role: string;
  open_data: boolean;
};

const BLANK = { files: [], fields: {}, units: [], released: [], fire: null, role: "" };
const REREAD_BYTES = 40 * 2 ** 20; // Larger files are not sent again for each field.

export const entered = signal<Entered>({ ...BLANK, edits: false, open_data: false });
export const preview = signal<FormView | null>(null);
export const errors = signal<Record<string, string>>({});
export const isReading = signal(false);
export const isSending = signal(false);

export function uploadLimit(): string {
  return `${Math.round((catalogue.value?.max_upload_bytes ?? 0) / 2 ** 20)} MiB`;
}

function sizeOf(files: File[]): number {
  return files.reduce((sum, file) => sum + file.size, 0);
}

export function withFiles(files: File[]): FormData {
  if (sizeOf(files) > (catalogue.value?.max_upload_bytes ?? Infinity)) {
    throw new Refusal(`That is more than ${uploadLimit()}. Cut the files to the area of the fire.`);
  }
  const data = new FormData();
  for (const file of files) data.append("files", file);
  return data;
}

export function openForm(given: Partial<Entered>): void {
  pause();
  batch(() => {
    entered.value = { ...BLANK, edits: false, open_data: false, ...given };
    [preview.value, errors.value, dialog.value] = [null, {}, { kind: "form" }];
  });
  void read();
}

export function enter(change: Partial<Entered>): void {
  entered.value = { ...entered.value, ...change };
}

export function addToForm(files: File[]): void {
  const others = entered.value.files.filter((old) => files.every(({ name }) => name !== old.name));
  enter({ files: [...others, ...files], fire: null });
  void read();
}

/** A field that is left blank shows again what the files or the incident say. */
export function commitField(): void {
  const { fields, files } = entered.value;
  enter({ fields: Object.fromEntries(Object.entries(fields).filter(([, text]) => text.trim())) });
  if (sizeOf(files) < REREAD_BYTES || Object.keys(errors.value).length) void read();
}

function request({ edits, files, ...details }: Entered) {
  const data = withFiles(files);
  data.append("details", JSON.stringify(details));
  if (edits && incident.value) {
    data.append("incident", incident.value.id);
    data.append("revision", String(incident.value.revision));
    data.append("moment", moment.value ?? "");
  }
  return { body: { details: "" }, bodySerializer: () => data };
}

function blame(error: unknown): undefined {
  const fields = error instanceof Refusal ? error.fields : {};
  errors.value = Object.keys(fields).length ? fields : { files: (error as Error).message };
}

let latest: object | undefined;

/** Ask what the form would make. Only the answer to the last question counts. */
export async function read(): Promise<void> {
  const own = { ...entered.value, units: [], released: [] };
  latest = own;
  isReading.value = own.edits || own.files.length > 0 || !!own.fields.place;
  if (!isReading.value) return;
  try {
    const view = await finish<FormView>(api.POST("/api/form/preview", request(own)));
    if (!view || latest !== own) return;
    const failed = Object.keys(view.errors).length > 0;
    const fires = failed && !view.fires.length && own.fire !== null ? {} : { fires: view.fires };
    preview.value = failed && preview.value ? { ...preview.value, ...fires } : view;
    errors.value = view.errors;
  } catch (error) {
    if (latest === own) blame(error);
  } finally {
    if (latest === own) isReading.value = false;
  }
}

/** The form stays open, and as it was, unless the change is made. */
export async function submit(): Promise<Changed | undefined> {
  latest = undefined;
  [isReading.value, isSending.value] = [false, true];
  const send = async () => apply(api.POST("/api/form", request(entered.value)));
  const changed = await inTurn(send, blame);
  isSending.value = false;
  if (changed) dialog.value = null;
  return changed;
}
