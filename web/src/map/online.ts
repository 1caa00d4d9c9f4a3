/** Layers from the network. They are for looking at, and the model does not read them. */
import { effect } from "@preact/signals";
import type { MapLibreMap } from "maplibre-gl";
import { tell } from "../state/notices";
import { online } from "../state/preferences";

type Online = { name: string; tiles: string; maxzoom: number; credit: string; isBase?: boolean };

function gibs(name: string, layer: string, endpoint = "epsg3857"): Online {
  const query = "SERVICE=WMS&REQUEST=GetMap&VERSION=1.1.1&SRS=EPSG:3857&STYLES=&FORMAT=image/png";
  const tile = "TRANSPARENT=TRUE&WIDTH=256&HEIGHT=256&BBOX={bbox-epsg-3857}";
  const tiles = `https://gibs.earthdata.nasa.gov/wms/${endpoint}/best/wms.cgi?${query}&${tile}&LAYERS=${layer}`;
  return { name, tiles, maxzoom: 11, credit: "NASA GIBS" };
}

/** GIBS draws its vector layers only at its geographic endpoint. Its days are those of UTC. */
function fires(name: string, daysAgo: number): Online {
  const day = new Date(Date.now() - daysAgo * 86_400_000).toISOString().slice(0, 10);
  const layer = gibs(name, "MODIS_Combined_Thermal_Anomalies_All", "epsg4326");
  return {
    ...layer,
    tiles: `${layer.tiles}&TIME=${day}`,
    credit: `NASA GIBS: fires of ${day} UTC`,
  };
}

export const ONLINE: Record<string, Online> = {
  streets: {
    name: "Streets",
    tiles: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    maxzoom: 19,
    credit: "© OpenStreetMap contributors",
    isBase: true,
  },
  topographic: {
    name: "Topographic",
    tiles: "https://tile.opentopomap.org/{z}/{x}/{y}.png",
    maxzoom: 17,
    credit: "© OpenStreetMap contributors, SRTM, OpenTopoMap (CC BY-SA)",
    isBase: true,
  },
  cover: gibs("Land cover (MODIS)", "MODIS_Combined_L3_IGBP_Land_Cover_Type_Annual"),
  ndvi: gibs("Vegetation index (MODIS)", "MODIS_Terra_L3_NDVI_16Day"),
  population: gibs("Population (GPW)", "GPW_Population_Density_2020"),
  fires: fires("Active fires (MODIS)", 0),
  firesBefore: fires("Fires of the day before", 1),
};

export function toggleOnline(key: string): void {
  const rest = online.value.filter((k) => k !== key && !(ONLINE[k]?.isBase && ONLINE[key]?.isBase));
  online.value = online.value.includes(key) ? rest : [...rest, key];
}

export function showOnline(map: MapLibreMap): void {
  const failed = new Set<string>();
  effect(() => {
    for (const [id, { tiles, maxzoom, credit, isBase }] of Object.entries(ONLINE)) {
      const isWanted = online.value.includes(id);
      if (isWanted === !!map.getLayer(id)) continue;
      failed.delete(id);
      if (!isWanted) {
        map.removeLayer(id).removeSource(id);
        continue;
      }
      map.addSource(id, {
        type: "raster",
        tiles: [tiles],
        tileSize: 256,
        maxzoom,
        attribution: credit,
      });
      const paint = { "raster-opacity": isBase || id.startsWith("fires") ? 1 : 0.65 };
      map.addLayer({ id, type: "raster", source: id, paint }, isBase ? "borders" : "extent");
    }
  });
  map.on("error", (event) => {
    const id = "sourceId" in event ? String(event.sourceId) : "";
    if (!ONLINE[id]) return console.error(event.error);
    if (!failed.has(id)) tell(`${ONLINE[id].name} could not be loaded. It needs the internet.`);
    failed.add(id);
  });
}
