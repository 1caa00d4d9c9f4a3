/** Orders, extents and edges, each in the pen that the printed maps use for it. */
import { effect } from "@preact/signals";
import type { GeoJSONSource, MapLibreMap } from "maplibre-gl";
import type { Pen } from "../api/types";
import { lines } from "../state/duties";
import { catalogue } from "../state/session";
import { collection, line } from "./geometry";
import { when } from "./style";

function addPen(map: MapLibreMap, key: string, { strokes }: Pen): void {
  strokes.forEach(({ colour, width_px, dashes_px, is_round }, index) => {
    const dashes = dashes_px.length && { "line-dasharray": dashes_px.map((px) => px / width_px) };
    map.addLayer(
      {
        id: `${key} ${index}`,
        type: "line",
        source: "lines",
        filter: ["==", ["get", "pen"], key],
        layout: { "line-cap": is_round ? "round" : "butt", "line-join": "round" },
        paint: {
          "line-color": colour || ["get", "colour"],
          "line-width": width_px,
          "line-opacity": when("dim", 0.25, 1),
          ...dashes,
        },
      },
      "stroke",
    );
  });
}

export function showLines(map: MapLibreMap): void {
  // Layers cost time even while they are empty, so each pen waits until it is needed.
  effect(() => {
    const pens = Object.entries(catalogue.value?.pens ?? {});
    const used = new Set(lines.value.map(({ pen }) => pen));
    for (const [key, pen] of pens) {
      if (used.has(key) && !map.getLayer(`${key} 0`)) addPen(map, key, pen);
      pen.strokes.forEach((_, index) => {
        if (map.getLayer(`${key} ${index}`)) map.moveLayer(`${key} ${index}`, "stroke");
      });
    }
    const features = lines.value.map(({ path, lit = false, dim = false, ...rest }) =>
      line(path, { lit, dim, ...rest }),
    );
    map.getSource<GeoJSONSource>("lines")?.setData(collection(features));
  });
}
