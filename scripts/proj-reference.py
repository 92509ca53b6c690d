"""Prints, as JSON, what PROJ without grids makes of each EPSG code at the centre of its area of use.

It covers the current geographic and projected codes, and those in the JSON list on standard input.
"""

import json
import multiprocessing
import os
import sys
import tempfile
import warnings

import pyproj
from pyproj.aoi import AreaOfUse
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

KINDS = [PJType.GEOGRAPHIC_2D_CRS, PJType.GEOGRAPHIC_3D_CRS, PJType.PROJECTED_CRS]
# PROJ 9.1 has only the spherical formula, where EPSG and proj4 have the ellipsoidal one. They agree on the equator.
SPHERICAL_IN_PROJ = [4087]


def point_in(area, share):
    """The point that lies this share of the way from the area's south-west corner to its north-east one."""
    width = area.east - area.west if area.east >= area.west else area.east - area.west + 360
    longitude = area.west + width * share
    return [longitude - 360 if longitude > 180 else longitude, area.south + (area.north - area.south) * share]


def sample(transformer, point):
    position = transformer.transform(*point, errcheck=True)
    back = transformer.transform(*position, direction="INVERSE", errcheck=True)
    return {"point": point, "position": position, "back": back}


def regions_of(crs, area, transformer):
    """The parts of an area that have a datum shift, best first, each with a sample from its middle."""
    operations = TransformerGroup(4326, crs, always_xy=True).transformers
    regions = []
    for operation in sorted(operations, key=lambda operation: operation.accuracy):
        if operation.accuracy < 0 or "helmert" not in operation.definition and "molo" not in operation.definition:
            continue
        box = operation.area_of_use
        shared = AreaOfUse(
            max(box.west, area.west), max(box.south, area.south), min(box.east, area.east), min(box.north, area.north)
        )
        if shared.west < shared.east and shared.south < shared.north:
            middle = point_in(shared, 0.5)
            regions.append(
                {
                    "box": box.bounds,
                    "pipeline": operation.definition,
                    "samples": [sample(operation, middle)],
                    "chosen": sample(transformer, middle),
                }
            )
    return regions


def describe(code):
    try:
        whole = pyproj.CRS.from_epsg(code)
    except CRSError:
        return {"code": code}
    crs = whole.sub_crs_list[0] if whole.is_compound else whole
    entry = {
        "code": code,
        "base": crs.geodetic_crs.to_json_dict()["id"]["code"],
        # A datum has a second name where longitudes are counted from another meridian.
        "datum": crs.datum.name.removesuffix(f" ({crs.prime_meridian.name})"),
        "geographic": crs.is_geographic,
        "unit": crs.axis_info[0].unit_conversion_factor,
    }
    if crs.is_geocentric:
        return entry
    try:
        transformer = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
        centre = point_in(whole.area_of_use, 0.5)
        transformer.transform(*centre, errcheck=True)
        # PROJ names the operation that it used only where it had a choice.
        chosen = transformer if transformer.definition.startswith("proj=") else transformer.get_last_used_operation()
        # The centre is often the origin, where a wrong sign or scale would not show.
        beside = point_in(whole.area_of_use, 0.6)
        points = [centre] if code in SPHERICAL_IN_PROJ else [centre, beside]
        entry["samples"] = [sample(chosen, point) for point in points]
        entry.update(pipeline=chosen.definition, definition=crs.to_proj4())
        if "Ballpark" in chosen.description:
            entry["regions"] = regions_of(crs, whole.area_of_use, transformer)
            entry["anywhere"] = [sample(transformer, point) for point in points]
    except (CRSError, ProjError) as error:
        entry["error"] = str(error)
    return entry


def configure(folder):
    warnings.filterwarnings("ignore", message="You will likely lose|CRS cannot be converted|Best transformation is not available")
    pyproj.network.set_network_enabled(False)
    pyproj.datadir.set_data_dir(folder)


def main():
    with tempfile.TemporaryDirectory() as folder:
        # Debian installs some grids beside the database, so PROJ gets a folder with the database alone.
        os.symlink(os.path.join(pyproj.datadir.get_data_dir(), "proj.db"), os.path.join(folder, "proj.db"))
        os.environ["PROJ_USER_WRITABLE_DIRECTORY"] = folder
        configure(folder)
        current = {int(code) for kind in KINDS for code in pyproj.get_codes("EPSG", kind)}
        codes = sorted(current.union(json.load(sys.stdin)))
        # An SQLite connection must not cross a fork, so each process starts afresh.
        with multiprocessing.get_context("spawn").Pool(initializer=configure, initargs=[folder]) as pool:
            entries = pool.map(describe, codes, chunksize=50)
        epsg = pyproj.database.get_database_metadata("EPSG.VERSION")
    json.dump({"source": f"PROJ {pyproj.proj_version_str} (EPSG {epsg})", "entries": entries}, sys.stdout)


if __name__ == "__main__":
    main()
