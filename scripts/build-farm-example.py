"""Builds the simulated farm in examples/. Neither its parcels nor its values are real."""

from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr
from scipy.spatial.distance import cdist

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
ORIGIN = np.array([405_000, 5_340_000])
# In metres from the origin, each with the spacing of its samples.
PARCELS = {
    "North": (50, [(0, 430), (520, 470), (500, 790), (60, 730)]),
    "Hill": (55, [(535, 470), (930, 500), (880, 820), (515, 792)]),
    "Brook": (50, [(945, 500), (1230, 430), (1260, 700), (1080, 830), (897, 820)]),
    "West": (50, [(-30, 60), (330, 20), (340, 440), (0, 415)]),
    "Home": (50, [(345, 20), (760, 0), (740, 470), (355, 441)]),
    "Long": (50, [(775, 160), (1190, 130), (1228, 415), (942, 485), (755, 472)]),
    "Paddock": (50, [(778, 0), (1040, -20), (1060, 125), (776, 145)]),
}


def system(code: int) -> osr.SpatialReference:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def polygon(corners: list[tuple[int, int]]) -> ogr.Geometry:
    ring = ", ".join(f"{x} {y}" for x, y in ORIGIN + np.array([*corners, corners[0]]))
    return ogr.CreateGeometryFromWkt(f"POLYGON(({ring}))")


def sites(generator: np.random.Generator, spacing: int, corners: list) -> list[np.ndarray]:
    """A grid, as walked: each site is some metres off."""
    axes = map(np.arange, np.min(corners, axis=0), np.max(corners, axis=0), [spacing] * 2)
    nodes = ORIGIN + spacing / 2 + np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    nodes += generator.uniform(-12, 12, nodes.shape)
    inner = polygon(corners).Buffer(-5)
    return [e for e in nodes if inner.Contains(ogr.CreateGeometryFromWkt(f"POINT({e[0]} {e[1]})"))]


def normal_field(
    generator: np.random.Generator, points: np.ndarray, reach: float, nugget: float
) -> np.ndarray:
    lags = np.minimum(cdist(points, points) / reach, 1)
    covariance = (1 - nugget) * (1 - 1.5 * lags + 0.5 * lags**3) + nugget * np.eye(len(points))
    return np.linalg.cholesky(covariance) @ generator.normal(size=len(points))


def properties(generator: np.random.Generator, points: np.ndarray, parcels: np.ndarray) -> dict:
    """The clay runs on across the hedges; what is managed has its own level in each parcel."""

    def field(reach: float, nugget: float, managed: float = 0) -> np.ndarray:
        values = normal_field(generator, points, reach, nugget)
        return values + managed * generator.normal(size=len(PARCELS))[parcels]

    clay = field(450, 0.04)
    return {
        "pH": (6.5 + 0.15 * clay + 0.3 * field(280, 0.08, 0.8)).round(1),
        "P (mg/l)": np.exp(3.1 + 0.4 * field(240, 0.15, 0.9)).round(),
        "K (mg/l)": np.exp(5.1 + 0.22 * clay + 0.18 * field(260, 0.12, 0.8)).round(),
        "Mg (mg/l)": np.exp(4.4 + 0.2 * clay + 0.18 * field(300, 0.1, 0.4)).round(),
        "Organic matter (%)": (3.4 + 0.4 * clay + 0.35 * field(300, 0.15, 0.6)).round(1),
        "Clay (%)": (24 + 5 * clay).round(),
    }


def horizons(generator: np.random.Generator, points: np.ndarray) -> dict:
    """Carbon fades below the topsoil, and clay gathers at some 60 cm. One pit in three is deep,
    and only those have a density.
    """
    reaches, depths, rows = (600, 450, 500, 350, 400), np.arange(120) + 0.5, []
    fields = np.transpose([normal_field(generator, points, each, 0.06) for each in reaches])
    for number, (heavy, silty, rich, thick, stony) in enumerate(fields):
        topsoil = np.exp(-((depths / (32 * np.exp(0.2 * thick))) ** 2))
        bulge = np.exp(-(((depths - 60 - 8 * thick) / 30) ** 2))
        carbon = (3 + 17 * topsoil) * np.exp(0.2 * rich + 0.1 * heavy - depths / 200)
        texture = np.exp([depths / 300 - 0.5 * heavy, 0.4 * silty + 0 * depths, 0.7 * bulge - 0.8])
        edges = np.cumsum(generator.uniform(0.7, 1.3, 4) * (12, 18, 22, 30)).astype(int)
        edges = [0, *edges[:3]] if number % 3 else [0, *edges, 120]
        for top, bottom in zip(edges, edges[1:]):
            errors = np.exp(generator.normal(0, (0.08, 0.07, 0.07, 0.07, 0.025, 0.2)))
            content, parts = carbon[top:bottom].mean(), texture[:, top:bottom].mean(1) * errors[1:4]
            density = None if number % 3 else round((1.62 - 0.018 * content) * errors[4], 2)
            stones = round(3 * np.exp(0.5 * stony + top / 100) * errors[5])
            measured = round(content * errors[0], 1), *(100 * parts / parts.sum()).round()
            rows.append(
                (f"SIM-P{number + 1:03}", float(top), float(bottom), *measured, density, stones)
            )
    names = "profile", "top", "bottom", "carbon", "sand", "silt", "clay", "density", "stones"
    return dict(zip(names, zip(*rows)))


def write(driver: str, name: str, table: str, columns: dict, shapes: list | None = None) -> None:
    (EXAMPLES / name).unlink(missing_ok=True)
    file = ogr.GetDriverByName(driver).CreateDataSource(str(EXAMPLES / name))
    layer = file.CreateLayer(
        table, *((system(32631), shapes[0].GetGeometryType()) if shapes else ())
    )
    for title, values in columns.items():
        kind = ogr.OFTString if isinstance(values[0], str) else ogr.OFTReal
        layer.CreateField(ogr.FieldDefn(title, kind))
    for row, values in enumerate(zip(*columns.values())):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(shapes[row] if shapes else None)
        for title, value in zip(columns, values):
            feature.SetField(title, value)
        layer.CreateFeature(feature)


def build() -> None:
    generator = np.random.default_rng(1)
    taken = [sites(generator, *each) for each in PARCELS.values()]
    points, parcels = np.vstack(taken), np.repeat(range(len(taken)), list(map(len, taken)))
    to_degrees = osr.CoordinateTransformation(system(32631), system(4326))
    longitudes, latitudes, _ = np.round(to_degrees.TransformPoints(points.tolist()), 6).T
    columns = {
        "Sample": [f"SIM-{number + 1:03}" for number in range(len(points))],
        "Parcel": [list(PARCELS)[each] for each in parcels],
        "Longitude": longitudes,
        "Latitude": latitudes,
        **properties(generator, points, parcels),
    }
    write("XLSX", "simulated_farm.xlsx", "Simulated samples", columns)
    shapes = [polygon(corners) for _, corners in PARCELS.values()]
    write("GPKG", "simulated_parcels.gpkg", "simulated_parcels", {"name": list(PARCELS)}, shapes)
    pits = np.vstack([sites(generator, 80, corners) for _, corners in PARCELS.values()]).round(1)
    columns = horizons(generator, pits)
    places = pits[np.unique(columns["profile"], return_inverse=True)[1]]
    shapes = [ogr.CreateGeometryFromWkt(f"POINT({east} {north})") for east, north in places]
    write("GPKG", "simulated_profiles.gpkg", "simulated_profiles", columns, shapes)


def write_lines(name: str, lines: list[str]) -> None:
    (EXAMPLES / name).write_text("\n".join([*lines, ""]), "utf-8")


def build_season() -> None:
    """As a season comes in: results at two depths without coordinates, and the receiver's file."""
    generator = np.random.default_rng(2)
    taken = [sites(generator, *each) for each in PARCELS.values()]
    points, parcels = np.vstack(taken), np.repeat(range(len(taken)), list(map(len, taken)))
    names = [f"S{number + 1:03}" for number in range(len(points))]
    top, other = (properties(generator, points, parcels) for _ in range(2))
    acidity, potassium = top["pH"], top["K (mg/l)"]
    depths = {
        "0-15": (acidity - 0.3, potassium),
        "15-30": (0.7 * acidity + 0.3 * other["pH"], 0.5 * potassium + 0.2 * other["K (mg/l)"]),
    }
    rows = [
        f"{name},2025-09-{15 + parcels[row] // 4},{depth},{a[row]:.1f},{b[row]:.0f}"
        for row, name in enumerate(names)
        for depth, (a, b) in depths.items()
    ]
    write_lines("simulated_results.csv", ["Sample,Date,Depth (cm),pH,K (mg/l)", *rows])
    to_degrees = osr.CoordinateTransformation(system(32631), system(4326))
    waypoints = [
        f'<wpt lat="{north:.6f}" lon="{east:.6f}"><name>{name}</name></wpt>'
        for name, (east, north, _) in zip(names, to_degrees.TransformPoints(points.tolist()))
    ]
    head = '<gpx version="1.1" creator="SoilKrige" xmlns="http://www.topografix.com/GPX/1/1">'
    write_lines("simulated_positions.gpx", ['<?xml version="1.0"?>', head, *waypoints, "</gpx>"])


def build_site() -> None:
    """Lead in the made ground of a yard, which fades with depth."""
    generator = np.random.default_rng(3)
    corners = [(1400, 0), (1560, 10), (1550, 125), (1470, 135), (1395, 100)]
    points = np.array(sites(generator, 15, corners))
    shared = normal_field(generator, points, 70, 0.05)
    to_degrees = osr.CoordinateTransformation(system(32631), system(4326))
    places, rows = to_degrees.TransformPoints(points.tolist()), []
    for top, bottom, level in ((0, 0.5, 5.6), (0.5, 1, 5.1), (1, 2, 4.3)):
        lead = np.exp(level + 0.8 * shared + 0.35 * normal_field(generator, points, 40, 0.2))
        rows += [
            f"BH{number + 1:03},{east:.6f},{north:.6f},{top},{bottom},{value:.0f}"
            for number, ((east, north, _), value) in enumerate(zip(places, lead))
        ]
    head = "Borehole,Longitude,Latitude,From (m),To (m),Lead (mg/kg)"
    write_lines("simulated_boreholes.csv", [head, *sorted(rows)])
    write("GPKG", "simulated_site.gpkg", "simulated_site", {"name": ["Yard"]}, [polygon(corners)])


if __name__ == "__main__":
    gdal.UseExceptions()
    build()
    build_season()
    build_site()
