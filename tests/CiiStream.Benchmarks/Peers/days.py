"""The query of days.sql in pandas, one log at a time."""

import sys
from pathlib import Path

import pandas as pd

DWT = 110_000


def days_of(path: Path) -> pd.DataFrame:
    log = pd.read_csv(path, parse_dates=["time"])
    hfo, mgo = log["main"].diff() * 0.991e-3, log["generators"].diff() * 0.86e-3
    log = log.assign(
        day=(log["time"] - pd.Timedelta(seconds=1)).dt.floor("D"),
        fuel_t=hfo + mgo,
        co2_t=3.114 * hfo + 3.206 * mgo,
        distance_nm=log["speed"] * log["time"].diff().dt.total_seconds() / 3600,
    ).iloc[1:]
    sums = log.groupby("day")[["fuel_t", "co2_t", "distance_nm"]].sum()
    return sums.assign(ship=path.stem, cii=cii(sums), ytd_cii=cii(sums.groupby(sums.index.year).cumsum()))


def cii(sums: pd.DataFrame) -> pd.Series:
    return sums["co2_t"] * 1e6 / DWT / sums["distance_nm"].where(sums["distance_nm"] > 0)


pd.concat(days_of(Path(name)) for name in sys.argv[1:]).to_csv(sys.stdout)
