"""Frames in the proportions and the units that an office would type, as tables of cells."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np

from tests.support.frames import table

# Frames with one slip each in their typing.
_SLIPS = json.loads((Path(__file__).parents[1] / "data" / "slips.json").read_text())
SLIPS = {name: (each["nodes"], each["members"], each["loads"]) for name, each in _SLIPS.items()}

# Steel sections as I in m⁴ and A in m² (IPE 300, 400, 500 and 600; EN 10365).
STEEL = 2.1e8
IPE = [(8.356e-5, 53.8e-4), (23.13e-5, 84.5e-4), (48.2e-5, 116e-4), (92.08e-5, 156e-4)]


def node(name, x, y, support=None):
    return {"node": name, "x": float(x), "y": float(y), "support": support}


def member(start, end, **rest):
    return {"member": f"{start}-{end}", "start": start, "end": end, **rest}


def on(name, value, kind="udl", direction="down"):
    return {"member": name, "type": kind, "direction": direction, "value": float(value)}


def at(name, value, direction="down", kind="point"):
    return {"node": name, "type": kind, "direction": direction, "value": float(value)}


def tables(*records):
    return tuple(map(table, records))


def steel(size, given):
    inertia, area = IPE[size]
    return {
        "relative": {"EI": round(inertia / IPE[0][0], 1)},
        "EI": {"EI": STEEL * inertia},
        "parts": {"E": STEEL, "I": inertia},
        "EA": {"E": STEEL, "I": inertia, "EA": STEEL * area},
    }[given]


def concrete(b, h, given):
    return {
        "relative": {"EI": 1e3 * b * h**3 / 12},
        "EI": {"EI": 3e7 * b * h**3 / 12},
        "parts": {"E": 3e7, "b": b, "h": h},
        "EA": {"E": 3e7, "b": b, "h": h, "EA": 3e7 * b * h},
    }[given]


WAYS_TO_GIVE = ("relative", "EI", "parts", "EA")


def portal(seed, given="EI", purlins=0, places=None):
    """One to three gables. Each rafter has `purlins` nodes, typed to so many decimal `places`."""
    rng = np.random.default_rng(seed)
    size, bays = int(rng.integers(3)), int(rng.integers(1, 4))
    span, eaves = 10 + 6 * size + int(rng.integers(5)), int(rng.integers(4, 8))
    rise = round(span / 2 * np.tan(np.radians(rng.uniform(4, 25))), 1)
    base = str(rng.choice(["pinned", "fixed"]))
    nodes, members, loads = [], [], [at("E0", rng.uniform(0, 15), "right")]
    for line in range(bays + 1):
        nodes += [node(f"B{line}", line * span, 0, base), node(f"E{line}", line * span, eaves)]
        members.append(member(f"B{line}", f"E{line}", **steel(size + 1, given)))
    for bay in range(bays):
        nodes.append(node(f"R{bay}", (bay + 0.5) * span, eaves + rise))
        for side, way in ((bay, 1), (bay + 1, -1)):
            names = [f"E{side}", *(f"P{bay}{side}{n}" for n in range(purlins)), f"R{bay}"]
            for n, name in enumerate(names[1:-1], 1):
                share = n / (purlins + 1)
                point = np.array([(side + way * share / 2) * span, eaves + share * rise])
                nodes.append(node(name, *(point if places is None else point.round(places))))
            for pair in pairwise(names):
                members.append(member(*pair, **steel(size, given)))
                loads.append(on(members[-1]["member"], 6, "projected"))
    return tables(nodes, members, loads)


def building(bays, storeys, given="parts", wind=15, gravity=35, column=(0.4, 0.4), bay=6):
    nodes, members, loads = [], [], []
    for level in range(storeys + 1):
        for line in range(bays + 1):
            name = f"N{level}_{line}"
            nodes.append(node(name, bay * line, 3.5 * level, None if level else "fixed"))
            if level:
                members.append(member(f"N{level - 1}_{line}", name, **concrete(*column, given)))
            if level and line:
                members.append(member(f"N{level}_{line - 1}", name, **concrete(0.3, 0.55, given)))
                loads.append(on(members[-1]["member"], gravity))
        if level:
            loads.append(at(f"N{level}_0", wind, "right"))
    return tables(nodes, members, loads)


def truss(seed, pinned=True, places=None, **stiffness):
    """A Pratt truss with a level or a pitched top chord, on a pin and a roller."""
    rng = np.random.default_rng(seed)
    panels, width = 2 * int(rng.integers(2, 5)), int(rng.integers(2, 4))
    depth, pitched = round(panels * width / rng.uniform(5, 10), 1), rng.random() < 0.5
    ends = {0: "pinned", panels: "roller"}
    nodes = [node(f"L{n}", n * width, 0, ends.get(n)) for n in range(panels + 1)]
    for n in range(1, panels):
        y = depth * (1 - abs(2 * n / panels - 1) * pitched)
        nodes.append(node(f"U{n}", n * width, y if places is None else round(y, places)))
    top = ["L0", *(f"U{n}" for n in range(1, panels)), f"L{panels}"]
    pairs = [(f"L{n}", f"L{n + 1}") for n in range(panels)] + list(pairwise(top))
    pairs += [(f"L{n}", f"U{n}") for n in range(1, panels)]
    pairs += [(f"U{n}", f"L{n + 1}") for n in range(1, panels // 2)]
    pairs += [(f"L{n - 1}", f"U{n}") for n in range(panels // 2 + 1, panels)]
    own = {"EI": 800.0, **stiffness, "release": "both" if pinned else None}
    return tables(nodes, [member(*pair, **own) for pair in pairs], [at(n, 12) for n in top[1:-1]])


def arch(rise, pieces=12, support="pinned", **stiffness):
    """A parabola of span 20, under a load that is uniform on plan."""
    xs = np.linspace(0, 20, pieces + 1)
    ends = {0: support, pieces: support}
    nodes = [node(f"N{n}", x, rise * x * (20 - x) / 100, ends.get(n)) for n, x in enumerate(xs)]
    members = [member(f"N{n}", f"N{n + 1}", **(stiffness or {"EI": 1})) for n in range(pieces)]
    return tables(nodes, members, [on(each["member"], 10, "projected") for each in members])
