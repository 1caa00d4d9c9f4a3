import type { MapLibreMap } from "maplibre-gl";
import { useEffect, useState } from "preact/hooks";
import type { LonLat } from "../api/types";

const SPACING_PX = 27;

/** Draws its component again when the zoom has changed. */
export function useZoom(map: MapLibreMap): number {
  const [zoom, setZoom] = useState(map.getZoom());
  useEffect(() => map.on("zoomend", () => setZoom(map.getZoom())).unsubscribe, []);
  return zoom;
}

/** Pixel offsets that keep symbols apart: each takes the first free spot on a spiral. */
export function spread(map: MapLibreMap, symbols: { at: LonLat }[]): [number, number][] {
  const taken: [number, number][] = [];
  return symbols.map(({ at }) => {
    const { x, y } = map.project(at);
    for (let turn = 0; ; turn++) {
      const [dx, dy] = [Math.cos(2.4 * turn), Math.sin(2.4 * turn)].map(
        (part) => part * 6 * Math.sqrt(turn),
      ) as [number, number];
      if (taken.some(([u, v]) => Math.hypot(x + dx - u, y + dy - v) < SPACING_PX)) continue;
      taken.push([x + dx, y + dy]);
      return [Math.round(dx), Math.round(dy)];
    }
  });
}
