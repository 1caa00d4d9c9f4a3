import { signal } from "@preact/signals";
import { MapLibreMap, NavigationControl, setWorkerUrl } from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import { GLOBE_ZOOM, steerCamera } from "./camera";
import { handleDrawing } from "./drawing";
import { showFire } from "./fire";
import { showGround } from "./ground";
import { showLines } from "./lines";
import { showOnline } from "./online";
import { handlePainting } from "./painting";
import { handlePointing } from "./pointing";
import { baseStyle } from "./style";
import { showWorld } from "./world";

/** The map, once its layers can be used. */
export const theMap = signal<MapLibreMap | null>(null);

const PARTS = [
  steerCamera,
  showWorld,
  showOnline,
  showGround,
  showFire,
  showLines,
  handlePointing,
  handleDrawing,
  handlePainting,
];

export function createMap(container: HTMLElement): void {
  setWorkerUrl(workerUrl);
  const map = new MapLibreMap({
    container,
    style: baseStyle(),
    center: [-60, 30],
    zoom: GLOBE_ZOOM,
    maxPitch: 70,
    fadeDuration: 0,
    boxZoom: false, // It would take the shift-click.
    attributionControl: { compact: true },
  });
  map.addControl(new NavigationControl({ visualizePitch: true }), "bottom-right");
  map.once("style.load", () => {
    for (const attach of PARTS) attach(map);
    theMap.value = map;
  });
  for (const type of ["dataloading", "render"] as const) {
    map.on(type, () => container.setAttribute("aria-busy", "true"));
  }
  map.on("idle", () => container.setAttribute("aria-busy", "false"));
}
