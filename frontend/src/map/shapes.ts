/** Projects boundaries onto the plane of an SVG. */

import { extent, greatest, pairs, sum } from "d3-array";
import type { Feature, FeatureCollection, Geometry, Position } from "geojson";
import { useMemo } from "preact/hooks";
import type { Region } from "../data/contract";
import { type Run, useFile } from "../data/run";
import { provinces } from "./provinces";

export type Point = [x: number, y: number];

export interface Shape {
  /** The region's index. */
  index: number;
  path: string;
  centre: Point;
}

export interface Atlas {
  width: number;
  height: number;
  shapes: Shape[];
}

const SIZE = 400;
const MARGIN = 4;

/** The run's own boundaries, or the built-in provinces. `null` if there is no map to be had. */
export function useAtlas(run: Run): Atlas | null | "loading" {
  const { boundaries, geography, regions } = run.summary;
  const { data, problem } = useFile<FeatureCollection>(run, "boundaries.json", boundaries);
  return useMemo(() => {
    if (data) return atlasOf(data.features, regions);
    if (boundaries && !problem) return "loading";
    return geography === "provinces" ? atlasOf(provinces(), regions) : null;
  }, [data, problem, boundaries, geography, regions]);
}

function ringsOf(geometry: Geometry | null): Position[][] {
  if (geometry?.type === "Polygon") return geometry.coordinates;
  if (geometry?.type === "MultiPolygon") return geometry.coordinates.flat();
  return geometry?.type === "GeometryCollection" ? geometry.geometries.flatMap(ringsOf) : [];
}

function atlasOf(features: Feature[], regions: Region[]): Atlas | null {
  const rings = new Map(regions.map(({ name }) => [name, [] as Position[][]]));
  for (const { properties, geometry } of features) {
    rings.get(properties?.name)?.push(...ringsOf(geometry));
  }
  const positions = [...rings.values()].flat(2);
  if (!positions.length) return null;

  const { project, width, height } = projectionOf(positions);
  const shapes = regions.flatMap(({ name }, index) => {
    const own = (rings.get(name) ?? []).map((ring) => ring.map(project));
    const largest = greatest(own.map(centroidOf), ({ area }) => area);
    const path = own.map((ring) => `M${ring.join(" ")}z`).join("");
    return largest ? [{ index, path, centre: largest.centre }] : [];
  });
  return { width, height, shapes };
}

/** Equirectangular, true to scale at the middle latitude. It ignores which way a ring winds. */
function projectionOf(positions: Position[]) {
  const span = (values: number[]) => {
    const [least = 0, most = 0] = extent(values);
    return { least, size: most - least };
  };
  const longitudes = positions.map(([longitude = 0]) => longitude);
  // Alaska and Fiji lie on both sides of the 180th meridian.
  const wrap = (longitude: number) => (longitude + 360) % 360;
  const wraps = span(longitudes.map(wrap)).size < span(longitudes).size - 1;
  const across = span(wraps ? longitudes.map(wrap) : longitudes);
  const up = span(positions.map(([, latitude = 0]) => latitude));

  const squeeze = Math.cos(((up.least + up.size / 2) * Math.PI) / 180);
  const scale = SIZE / (Math.max(across.size * squeeze, up.size) || 1);
  const place = (degrees: number) => Math.round((MARGIN + degrees * scale) * 10) / 10;
  const project = ([longitude = 0, latitude = 0]: Position): Point => [
    place(((wraps ? wrap(longitude) : longitude) - across.least) * squeeze),
    place(up.least + up.size - latitude),
  ];
  return { project, width: place(across.size * squeeze) + MARGIN, height: place(up.size) + MARGIN };
}

function centroidOf(ring: Point[]): { area: number; centre: Point } {
  const edges = pairs(ring, ([x0, y0], [x1, y1]) => ({
    x: x0 + x1,
    y: y0 + y1,
    cross: x0 * y1 - x1 * y0,
  }));
  const twiceArea = sum(edges, ({ cross }) => cross);
  const mean = (axis: "x" | "y") => sum(edges, (edge) => edge[axis] * edge.cross) / (3 * twiceArea);
  return {
    area: Math.abs(twiceArea),
    centre: twiceArea ? [mean("x"), mean("y")] : (ring[0] ?? [0, 0]),
  };
}
