import { signal } from "@preact/signals";
import { answer, api, Conflict, Refusal, type Reply } from "../api/client";
import type { Progress } from "../api/types";
import { complain } from "./notices";

/** Jobs that the server did not finish at once. */
export const running = signal<Progress<unknown>[]>([]);

/** The result of a job, or undefined if it was cancelled. */
export async function finish<T>(start: Promise<Reply>): Promise<T | undefined> {
  let job = await answer<Progress<T>>(start);
  const { id } = job;
  const others = () => running.value.filter((other) => other.id !== id);
  try {
    while (job.phase === "running") {
      running.value = [...others(), job].sort((a, b) => a.id.localeCompare(b.id));
      job = await answer(api.GET("/api/jobs/{job}", { params: { path: { job: id } } }));
    }
  } finally {
    running.value = others();
  }
  if (job.phase === "conflict") throw new Conflict(job.message);
  if (job.phase === "failed") throw Object.assign(new Refusal(job.message), { fields: job.fields });
  return job.result ?? undefined;
}

export function cancel(job: string): void {
  answer(api.DELETE("/api/jobs/{job}", { params: { path: { job } } })).catch(complain);
}
