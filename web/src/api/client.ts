import createClient from "openapi-fetch";
import type { paths } from "./schema";

export const api = createClient<paths>();

/** A refusal, in words that can be shown as they are. */
export class Refusal extends Error {
  /** Of the form, each with what is wrong with it. */
  fields: Record<string, string> = {};
}

/** Another tab changed the incident first. */
export class Conflict extends Refusal {}

type Reply = { data?: unknown; error?: { message?: string }; response: Response };

/** openapi-fetch widens tuples to arrays, so callers name the type that the schema gives. */
export async function answer<T>(request: Promise<Reply>): Promise<T> {
  const { data, error, response } = await request.catch(() => {
    throw new Refusal("The server does not answer. Start it again: all finished changes are kept.");
  });
  if (response.ok) return data as T;
  const message = error?.message ?? `The server failed (${response.status}).`;
  throw response.status === 409 ? new Conflict(message) : new Refusal(message);
}

export async function download(path: string, name: string): Promise<void> {
  const reply = fetch(path).then(async (response) =>
    response.ok
      ? { response, data: await response.blob() }
      : { response, error: await response.json().catch(() => ({})) },
  );
  const href = URL.createObjectURL(await answer<Blob>(reply));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export type { Reply };
