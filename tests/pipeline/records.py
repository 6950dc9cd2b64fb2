"""Small data sets, by way of the real reader."""

from wearout.analyses.life import KIND
from wearout.data.dataset import Source
from wearout.data.options import ReadOptions


def dataset(header, rows, by=(), name="a.csv"):
    text = "\n".join([header, *(",".join(map(str, row)) for row in rows)])
    return KIND.read([Source(name, text.encode())], ReadOptions(by=by))
