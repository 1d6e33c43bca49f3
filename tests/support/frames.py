"""The papers' frames, and seeded random ones, as tables of cells."""

import json
from pathlib import Path

import numpy as np

# `printed` is what each paper gives; `exact` is an independent inextensible solution.
PAPERS = json.loads((Path(__file__).parents[1] / "data" / "frames.json").read_text())

NODE_HEADER = ["node", "x", "y", "support"]
MEMBER_HEADER = ["member", "start", "end", "EI", "EA", "release"]
LOAD_HEADER = ["member", "node", "type", "direction", "value", "value_end", "at", "to"]


def paper(name):
    return PAPERS[name]["nodes"], PAPERS[name]["members"], PAPERS[name]["loads"]


def table(records):
    """A list of dicts as rows under a header."""
    header = list(dict.fromkeys(key for record in records for key in record))
    return [header, *([record.get(key) for key in header] for record in records)]


def records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def by_name(rows):
    """A result table as {first cell: the other cells}."""
    return {row[0]: row[1:] for row in rows[1:]}


def values(rows):
    return np.array([row[1:] for row in rows[1:]], float)


def assert_same(actual, expected, tolerance=1e-6):
    """Agreement to a fraction of the largest expected value."""
    actual, expected = np.asarray(actual, float), np.asarray(expected, float)
    scale = max(np.abs(expected).max(), 1.0)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * scale)


def random_loads(rng, nodes, members, settlement=False):
    """Loads of every type and direction, on about two members in three and a few nodes."""
    xy = {node["node"]: np.array([node["x"], node["y"]]) for node in records(nodes)}
    loads = [LOAD_HEADER]
    for member in records(members):
        name = member["member"]
        chord = xy[member["end"]] - xy[member["start"]]
        length = float(np.hypot(*chord))
        for _ in range(rng.integers(0, 3)):
            kind = str(rng.choice(["point", "moment", "udl", "projected"]))
            direction = str(rng.choice(["down", "up", "left", "right", "normal"]))
            value, value_end = rng.uniform(-10, 30, 2).tolist()
            at, to = sorted(rng.uniform(0, length, 2).tolist())
            if kind == "projected":
                direction = "down" if abs(chord[0]) > abs(chord[1]) else "right"
            if kind in ("point", "moment"):
                at = float(rng.choice([at, at, at, 0.0, length]))
                direction = None if kind == "moment" else direction
                loads.append([name, None, kind, direction, value, None, at, None])
            elif rng.random() < 0.5:
                loads.append([name, None, kind, direction, value, None, None, None])
            else:
                loads.append([name, None, kind, direction, value, value_end, at, to])
    turning = {
        member[end]
        for member in records(members)
        for end in ("start", "end")
        if member.get("release") not in (end, "both")
    }
    for name in rng.choice(list(xy), 3).tolist():
        direction = str(rng.choice(["down", "left", "right"]))
        loads.append([None, name, "point", direction, rng.uniform(5, 40), None, None, None])
        if name in turning:
            loads.append([None, name, "moment", None, rng.uniform(-20, 20), None, None, None])
    if settlement:
        bases = [n["node"] for n in records(nodes) if n["support"] in ("fixed", "pinned", "roller")]
        loads.append([None, bases[-1], "settlement", "down", 0.01, None, None, None])
    return loads


def random_frame(seed, stretchy=False, releases=True):
    """A stable frame of bays and storeys, which may lean and have gables, hinges and a canopy."""
    rng = np.random.default_rng(seed)
    bays, storeys = rng.integers(1, 4, 2).tolist()
    xs, ys = np.cumsum(rng.uniform(3, 8, bays + 1)), np.cumsum(rng.uniform(2.5, 5, storeys + 1))
    lean = rng.choice([0, 0.5])
    nodes, members = [NODE_HEADER], [MEMBER_HEADER]

    def join(start, end, release=None):
        if rng.random() < 0.5:
            start, end = end, start
            release = {"start": "end", "end": "start"}.get(release, release)
        EA = rng.uniform(1e5, 1e6) if stretchy and rng.random() < 0.7 else None
        members.append([f"{start}-{end}", start, end, rng.uniform(5e3, 5e4), EA, release])

    for level in range(storeys + 1):
        for line in range(bays + 1):
            name = f"N{level}{line}"
            dx, dy = (lean * rng.uniform(-1, 1, 2)).tolist()
            base = "fixed" if line == 0 else str(rng.choice(["fixed", "pinned"]))
            nodes.append([name, xs[line] + dx, ys[level] + dy, None if level else base])
            if level:
                join(f"N{level - 1}{line}", name)
            if level and line:
                left = f"N{level}{line - 1}"
                if level == storeys and rng.random() < 0.5:
                    ridge = f"R{line}"
                    rise = rng.uniform(1, 3)
                    nodes.append([ridge, xs[line] - rng.uniform(1, 2), ys[level] + rise, None])
                    join(left, ridge, "end" if releases and rng.random() < 0.3 else None)
                    join(ridge, name)
                else:
                    hinged = releases and rng.random() < 0.3
                    join(left, name, str(rng.choice(["start", "end", "both"])) if hinged else None)
    if rng.random() < 0.4:
        nodes.append(["tip", xs[0] - 2.5, ys[1] + rng.choice([0, 1]), None])
        join("N10", "tip")
    return nodes, members, random_loads(rng, nodes, members, settlement=rng.random() < 0.4)


FEATURES = ("kr", "springs", "guided", "slope", "joints", "rotation", "temperature", "gradient")


def as_built(seed, stretchy=False, features=FEATURES):
    """A random frame with some of the springs, joints and imposed strains that real ones have."""
    rng = np.random.default_rng([seed, 16])
    nodes, members, loads = map(records, random_frame(seed, stretchy))
    first, *bases = (node for node in nodes if node["support"])

    def chance(feature, odds):
        return rng.random() < odds and feature in features

    for node in bases:
        if chance("slope", 0.25):
            node |= {"support": "roller", "angle": rng.uniform(-40, 40)}
        elif chance("guided", 0.25):
            node["support"] = "guided-x"
        elif chance("springs", 0.35):
            node |= {"support": None, "kx": rng.uniform(1e3, 1e5), "ky": rng.uniform(1e4, 1e5)}
        if node["support"] not in ("fixed", "guided-x") and chance("kr", 0.6):
            node["kr"] = rng.uniform(1e3, 5e4)
        if node["support"] in ("roller", "guided-x"):  # or a hinged beam might leave it loose
            node |= {"kx": 2e3} if "springs" in features else {}
    for node in nodes:
        if not node["support"] and chance("springs", 0.1):
            node["kx"] = rng.uniform(1e2, 1e4)
    if chance("rotation", 0.6):
        loads.append({"node": first["node"], "type": "rotation", "value": rng.uniform(-2e-3, 2e-3)})
    for member in members:
        member |= {"alpha": 1.2e-5, "h": rng.uniform(0.3, 0.7)}
        for end in ("start", "end"):
            if member["release"] not in (end, "both") and chance("joints", 0.25):
                member[f"k_{end}"] = rng.uniform(5e3, 1e5)
        for kind in ("temperature", "gradient"):
            if chance(kind, 0.3):
                loads.append(
                    {"member": member["member"], "type": kind, "value": rng.uniform(-30, 40)}
                )
    return table(nodes), table(members), table(loads)
