/** What a click, or Enter at the centre of the map, does with each tool. */
import { effect } from "@preact/signals";
import type { MapLibreMap } from "maplibre-gl";
import type { LonLat } from "../api/types";
import { create, edit } from "../state/changes";
import { fetchData } from "../state/data";
import { addSpares } from "../state/dispatch";
import { giveOrder } from "../state/orders";
import { putToolDown, replacesFire, shapeOf, tool } from "../state/screen";
import { cursor, setup } from "../state/session";
import { isNear } from "./geometry";

/** A fire this far outside the map, as a share of its width, still belongs to the incident. */
const REACH = 0.5;

export function ignite(points: LonLat[]): void {
  const corners = setup.value?.corners;
  const isHere = corners && points.some((point) => isNear(point, corners, REACH));
  const alone = replacesFire.value && cursor.value.step === 0;
  void (isHere ? edit({ kind: "ignite", points, alone }) : create(points));
}

function act(at: LonLat): void {
  const held = tool.value;
  if (held.kind === "ignite") ignite([at]);
  else if (held.kind === "fetch") void fetchData(at);
  else if (held.kind === "base") addSpares(held.type, held.count, at);
  else if (held.kind === "move") void edit({ kind: "move", unit: held.unit, to: at });
  else if (held.kind === "order" && !shapeOf(held)) return void giveOrder(held, [at]);
  else return;
  putToolDown();
}

export function handlePointing(map: MapLibreMap): void {
  map.on("click", ({ lngLat, originalEvent }) => {
    if (originalEvent.shiftKey) ignite([lngLat.toArray()]);
    else act(lngLat.toArray());
  });
  map.getCanvas().addEventListener("keydown", ({ key, shiftKey }) => {
    if (key !== "Enter") return;
    if (shiftKey) ignite([map.getCenter().toArray()]);
    else act(map.getCenter().toArray());
  });
  effect(() => {
    map.getContainer().dataset.tool = tool.value.kind;
  });
}
