// Read what is typed or pasted for a domain. Each reader throws an Error that says what would do.

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const FORMS = "Give [[x, y], …], one point on each line, WKT or GeoJSON.";

const isPoint = (point) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite);
export const isPoints = (points) => Array.isArray(points) && points.every(isPoint);
export const writeJson = (value) => JSON.stringify(value).replaceAll(",", ", ");

/** A number if the text is one; otherwise the text, for the service to read or refuse. */
export const numberOrText = (text) => (NUMBER.test(text.trim()) && isFinite(text) ? Number(text) : text);

function json(text) {
  try {
    return JSON.parse(text.replaceAll("−", "-"));
  } catch {
    throw new Error("This is not complete JSON: check its brackets and commas.");
  }
}

function checked(points) {
  if (!Array.isArray(points)) throw new Error(FORMS);
  const wrong = points.findIndex((point) => !isPoint(point));
  if (wrong >= 0) throw new Error(`Point ${wrong} is not two numbers, [x, y].`);
  return points;
}

function only(items, noun) {
  if (items?.length !== 1) throw new Error(`It holds ${items?.length ?? "no"} ${noun}; give exactly one polygon.`);
  return items[0];
}

function geoJsonRings(shape) {
  if (shape.type === "FeatureCollection") shape = only(shape.features, "features");
  if (shape?.type === "Feature") shape = shape.geometry;
  if (!["Polygon", "MultiPolygon"].includes(shape?.type)) throw new Error(`This is no polygon. ${FORMS}`);
  const rings = shape.type === "Polygon" ? shape.coordinates : only(shape.coordinates, "polygons");
  if (!Array.isArray(rings) || !rings.length || !rings.every(Array.isArray)) throw new Error(FORMS);
  return rings.map((ring) => ring.map((point) => (Array.isArray(point) ? point.slice(0, 2) : point)));
}

function wktRings(text) {
  const [, multi, body] = text.match(/^(?:SRID=\d+;\s*)?(MULTI)?POLYGON\s*[ZM]*\s*(\([^]*\))$/i) ?? [];
  if (!body) throw new Error('Write WKT as "POLYGON ((0 0, 1 0, 0 1, 0 0))".');
  const points = body.replace(/[^(),\s][^(),]*/g, (point) => JSON.stringify(point.trim().split(/\s+/).map(numberOrText)));
  const coordinates = json(points.replaceAll("(", "[").replaceAll(")", "]"));
  return geoJsonRings({ type: multi ? "MultiPolygon" : "Polygon", coordinates });
}

function tablePoints(text) {
  const rows = text.split(/\r?\n/).map((line, index) => [index + 1, line.trim().replaceAll("−", "-")]);
  const filled = rows.filter(([, line]) => line);
  const header = /\d/.test(filled[0][1]) ? "" : filled.shift()[1];
  if (!filled.length) throw new Error(FORMS);
  const decimalComma = /,\d{1,2}(?!\d)|,\d{4}|(?<!\d)0,\d/.test(text);
  const points = filled.map(([number, line]) => {
    const separator = [/\s*;\s*/, /,?\t\s*/, /\s*,\s+/, /\s+/, /,/].find((pattern) => pattern.test(line));
    const cells = line.split(separator);
    if (!decimalComma && cells.some((cell) => /^-?\d+,\d{3}$/.test(cell))) {
      throw new Error(`On line ${number} a comma may be decimal or mark thousands; write decimal points.`);
    }
    const point = cells.map((cell) => numberOrText(cell.replace(",", ".")));
    if (!isPoint(point)) throw new Error(`Line ${number} is not two numbers. ${FORMS}`);
    return point;
  });
  return /\by\b.*\bx\b/i.test(header) ? points.map(([y, x]) => [x, y]) : points;
}

/** The outline, then any holes that WKT or GeoJSON holds. */
export function readRings(typed) {
  const text = typed.trim();
  if (!text) throw new Error(FORMS);
  if (text.startsWith("{")) return geoJsonRings(json(text)).map(checked);
  if (/^(SRID=|(MULTI)?POLYGON)/i.test(text)) return wktRings(text).map(checked);
  return [readPoints(text)];
}

export function readPoints(typed) {
  const text = typed.trim();
  if (!text) return [];
  return text.startsWith("[") ? checked(json(text)) : tablePoints(text);
}

export function readChains(text) {
  const chains = text.trim() ? json(text) : [];
  if (!Array.isArray(chains) || !chains.every(isPoints)) throw new Error("Give lists of points: [[[x, y], …], …].");
  return chains;
}

/** The usual spellings of an angle, for the sketch alone: the service reads more. NaN for any other. */
export function readDegrees(angle) {
  const spelling = /^([\d.]+)?\*?(pi|π)?(?:\/([\d.]+))?(?:(deg(?:rees?)?|°)|rad(?:ians?)?)?$/;
  const [, factor, pi, divisor, degrees] = String(angle).toLowerCase().replace(/\s/g, "").match(spelling) ?? [];
  const value = ((factor ?? (pi ? 1 : NaN)) * (pi ? Math.PI : 1)) / (divisor ?? 1);
  const result = Number((degrees ? value : (value * 180) / Math.PI).toFixed(11));
  return result > 0 && result <= 360 ? result : NaN;
}
