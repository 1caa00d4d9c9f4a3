/** Every layer that is always there, from the bottom up. Other modules feed their sources. */
import type { StyleSpecification } from "maplibre-gl";
import { collection } from "./geometry";

const empty = () => ({ type: "geojson", data: collection([]) }) as const;
const ROUND = { "line-cap": "round", "line-join": "round" } as const;

export const when = <T>(flag: string, yes: T, no: T): ["case", ["get", string], T, T] => [
  "case",
  ["get", flag],
  yes,
  no,
];

/** From here in, the coasts are too coarse to be shown beside a fire. */
export const WORLD_ZOOM = 9;

const [SEA, LAND] = ["#b5cfe0", "#e9e7de"];

export function baseStyle(): StyleSpecification {
  return {
    version: 8,
    transition: { duration: 0 },
    sky: { "atmosphere-blend": ["interpolate", ["linear"], ["zoom"], 0, 0.5, 5, 0] },
    sources: {
      world: { ...empty(), attribution: "Natural Earth" },
      extent: empty(),
      closed: empty(),
      lines: empty(),
      stroke: empty(),
      sketch: empty(),
    },
    layers: [
      {
        id: "sea",
        type: "background",
        paint: {
          "background-color": [
            "interpolate",
            ["linear"],
            ["zoom"],
            WORLD_ZOOM - 1,
            SEA,
            WORLD_ZOOM,
            LAND,
          ],
        },
      },
      {
        id: "land",
        type: "fill",
        source: "world",
        maxzoom: WORLD_ZOOM,
        paint: { "fill-color": LAND },
      },
      {
        id: "borders",
        type: "line",
        source: "world",
        maxzoom: WORLD_ZOOM,
        paint: { "line-color": "#9aa3a6" },
      },
      {
        id: "extent",
        type: "line",
        source: "extent",
        paint: { "line-color": "#5c6670", "line-width": 1.2 },
      },
      {
        id: "closed",
        type: "fill",
        source: "closed",
        paint: { "fill-color": "#22262b", "fill-opacity": 0.28, "fill-outline-color": "#000" },
      },
      {
        id: "glow",
        type: "line",
        source: "lines",
        filter: ["get", "lit"],
        layout: ROUND,
        paint: { "line-color": "#fff", "line-width": 17, "line-blur": 3 },
      },
      {
        id: "stroke",
        type: "line",
        source: "stroke",
        layout: ROUND,
        paint: { "line-color": "#1b2430", "line-width": ["get", "width"], "line-opacity": 0.35 },
      },
      {
        id: "sketch-area",
        type: "fill",
        source: "sketch",
        filter: ["==", ["geometry-type"], "Polygon"],
        paint: { "fill-color": "#ff9a14", "fill-opacity": 0.3 },
      },
      {
        id: "sketch",
        type: "line",
        source: "sketch",
        layout: ROUND,
        paint: { "line-color": when("refused", "#b00d1e", "#0c0c0c"), "line-width": 2.5 },
      },
      {
        id: "sketch-end",
        type: "circle",
        source: "sketch",
        filter: ["==", ["geometry-type"], "Point"],
        paint: {
          "circle-radius": 4,
          "circle-color": when("refused", "#b00d1e", "#0c0c0c"),
          "circle-stroke-color": "#fff",
          "circle-stroke-width": 2,
        },
      },
    ],
  };
}
