import { effect, type Signal, signal } from "@preact/signals";

function remembered<T extends string>(key: string, choices: readonly [T, ...T[]]): Signal<T> {
  const value = signal(
    choices.find((choice) => choice === localStorage.getItem(key)) ?? choices[0],
  );
  effect(() => localStorage.setItem(key, value.value));
  return value;
}

export const system = remembered("units", ["metric", "us"]);
export const positions = remembered("positions", ["ddm", "mgrs", "degrees"]);
export const view = remembered("view", ["globe", "flat"]);

/** Not remembered, so that the page never asks the network for anything unless told to. */
export const online = signal<readonly string[]>([]);
