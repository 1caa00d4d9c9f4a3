/** The fire, and the forecast under it. */
import { effect } from "@preact/signals";
import type { Coordinates, ImageSource, MapLibreMap } from "maplibre-gl";
import type { Picture } from "../api/types";
import { forecast, layer } from "../state/forecast";
import { frame } from "../state/session";

function showPicture(map: MapLibreMap, id: string, get: () => Picture | null | undefined): void {
  const coordinates: Coordinates = [
    [0, 1],
    [1, 1],
    [1, 0],
    [0, 0],
  ];
  map.addSource(id, { type: "image", coordinates });
  const paint = { "raster-resampling": "nearest", "raster-fade-duration": 0 } as const;
  map.addLayer({ id, type: "raster", source: id, paint, layout: { visibility: "none" } }, "closed");
  effect(() => {
    const picture = get();
    if (!picture) return void map.setLayoutProperty(id, "visibility", "none");
    const image = new Image();
    image.onload = () => {
      const coordinates = picture.corners as Coordinates;
      map.getSource<ImageSource>(id)?.updateImage({ image, coordinates });
      map.setLayoutProperty(id, "visibility", "visible");
    };
    image.src = picture.url;
    return () => {
      image.onload = null;
    };
  });
}

export function showFire(map: MapLibreMap): void {
  showPicture(map, "forecast", () => forecast.value?.[layer.value]);
  showPicture(map, "fire", () => frame.value?.fire);
}
