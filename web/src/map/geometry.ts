import type { Feature, FeatureCollection, Position } from "geojson";
import type { LonLat } from "../api/types";

const EARTH_M = 6_371_008.8;
const METRES_PER_DEGREE = (EARTH_M * Math.PI) / 180;

export function collection(features: Feature[]): FeatureCollection {
  return { type: "FeatureCollection", features };
}

export function line(coordinates: Position[], properties: Feature["properties"] = {}): Feature {
  return { type: "Feature", properties, geometry: { type: "LineString", coordinates } };
}

export function point(coordinates: Position): Feature {
  return { type: "Feature", properties: {}, geometry: { type: "Point", coordinates } };
}

export function polygon(ring: Position[]): Feature {
  const coordinates = [[...ring, ...ring.slice(0, 1)]];
  return { type: "Feature", properties: {}, geometry: { type: "Polygon", coordinates } };
}

/** `lon`, moved by whole turns to lie nearest to `near`. */
export function beside(lon: number, near: number): number {
  return lon - 360 * Math.round((lon - near) / 360);
}

export function bounds(points: readonly LonLat[]): [number, number, number, number] {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [lon, lat] of points) {
    [west, east] = [Math.min(west, lon), Math.max(east, lon)];
    [south, north] = [Math.min(south, lat), Math.max(north, lat)];
  }
  return [west, south, east, north];
}

/** Whether a point lies within the corners, or outside by less than `slack` of their span. */
export function isNear([lon, lat]: LonLat, corners: readonly LonLat[], slack: number): boolean {
  const [west, south, east, north] = bounds(corners);
  const x = (beside(lon, west) - west) / (east - west);
  const y = (lat - south) / (north - south);
  return Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.5 + slack;
}

/** Area and perimeter of a ring that is small beside the Earth. */
export function sizeOf(ring: readonly LonLat[]): { areaHa: number; perimeterM: number } {
  const [lon0, lat0] = ring[0] ?? [0, 0];
  const metres = ring.map(
    ([lon, lat]): LonLat => [
      (lon - lon0) * METRES_PER_DEGREE * Math.cos((lat * Math.PI) / 180),
      (lat - lat0) * METRES_PER_DEGREE,
    ],
  );
  let [twiceArea, perimeterM] = [0, 0];
  metres.forEach(([x, y], index) => {
    const [nextX, nextY] = metres[index + 1] ?? [0, 0];
    twiceArea += x * nextY - nextX * y;
    perimeterM += Math.hypot(nextX - x, nextY - y);
  });
  return { areaHa: Math.abs(twiceArea) / 2e4, perimeterM };
}

/** A ring with no jump at the antimeridian. One that goes round a pole is closed over it. */
export function unwrapped(ring: Position[]): Position[] {
  let last = ring[0]?.[0] ?? 0;
  const first = last;
  const points = ring.map(([lon = 0, lat = 0]) => {
    last = beside(lon, last);
    return [last, lat];
  });
  if (Math.abs(last - first) < 180) return points;
  const pole = 90 * Math.sign(ring[0]?.[1] ?? -1);
  return [...points, [last, pole], [first, pole], ...points.slice(0, 1)];
}
