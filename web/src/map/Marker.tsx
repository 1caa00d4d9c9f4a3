import { type MapLibreMap, Marker as MapMarker } from "maplibre-gl";
import { type ComponentChildren, createPortal } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { LonLat } from "../api/types";

type Props = {
  map: MapLibreMap;
  at: LonLat;
  offset?: [number, number];
  /** It springs back once this has settled, unless `at` has changed. */
  onDrag?: (to: LonLat) => Promise<unknown>;
  children: ComponentChildren;
};

/** HTML at a place on the map. */
export function Marker({ map, at, offset = [0, 0], onDrag, children }: Props) {
  const { marker, latest } = useMemo(() => {
    const element = Object.assign(document.createElement("div"), { role: "none" });
    const marker = new MapMarker({ element, draggable: !!onDrag, opacityWhenCovered: 0.6 });
    return { marker, latest: { at, onDrag } };
  }, []);
  Object.assign(latest, { at, onDrag });

  useLayoutEffect(() => void marker.setLngLat(at).setOffset(offset), [...at, ...offset]);
  useLayoutEffect(() => {
    marker.addTo(map).on("dragend", async () => {
      const seen = map.project(marker.getLngLat()).add(marker.getOffset());
      await latest.onDrag?.(map.unproject(seen).toArray());
      marker.setLngLat(latest.at);
    });
    marker.getElement().removeAttribute("tabindex");
    marker.getElement().removeAttribute("aria-label");
    marker.getElement().classList.toggle("movable", !!onDrag);
    return () => void marker.remove();
  }, []);
  return createPortal(children, marker.getElement());
}
