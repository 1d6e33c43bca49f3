"""Sub-frames as tables of cells, and the same structures as plane frames."""

import numpy as np

from tests.support.frames import records, table

COLUMN_HEADER = [
    f"{level}_{size}" for level in ("upper", "lower") for size in ("L", "b", "h", "end")
]

# Jaini, Frame Analysis due to Vertical Actions.
UTHM = (
    [
        ["span", "L", "b", "h", "Gk", "Qk"],
        ["A-B", 6, 250, 600, 20.7225, 17.91],
        ["B-C", 6, 250, 600, 19.6875, 16.875],
        ["C-D", 6, 250, 600, 20.7225, 17.91],
    ],
    [["support", *COLUMN_HEADER], *([n, 3.5, 300, 400, None, 4, 300, 400, None] for n in "ABCD")],
)


def beam(lengths, Gk=0, Qk=0, ends=(None, None)):
    """A prismatic beam on knife edges, with spans named 1, 2 and so on."""
    spans = [["span", "L", "I", "Gk", "Qk"]]
    spans += [[number, length, 1, Gk, Qk] for number, length in enumerate(lengths, 1)]
    types = [ends[0], *[None] * (len(lengths) - 1), ends[1]]
    return spans, [["support", "type"], *([f"S{n}", kind] for n, kind in enumerate(types))]


def random_subframe(seed, most=5):
    """Spans, supports and loads, with every kind of support, section and load."""
    rng = np.random.default_rng(seed)
    count = int(rng.integers(1, most + 1))
    spans, supports, loads = [], [], [["span", "action", "type", "value", "value_end", "at", "to"]]
    for index in range(count):
        L = round(rng.uniform(2, 9), 2)
        span = {"span": f"s{index}", "L": L, "b": 300, "h": int(rng.integers(350, 800))}
        if rng.random() < 0.3:
            span.update(bf=int(rng.integers(600, 2000)), hf=150)
        spans.append(
            span | {"Gk": round(rng.uniform(5, 40), 1), "Qk": round(rng.uniform(0, 30), 1)}
        )
        for _ in range(rng.integers(0, 3)):
            kind, action = str(rng.choice(["point", "moment", "udl"])), str(rng.choice(["G", "Q"]))
            value, last = rng.uniform(-30, 80, 2).round(1).tolist()
            at, to = round(rng.uniform(0, 0.5) * L, 2), round(rng.uniform(0.6, 1) * L, 2)
            if kind == "udl":
                where = [[None, None, None], [None, at, to], [last, at, to], [last, None, None]]
            else:
                where = [[None, x, None] for x in (at, to, 0, L)]
            loads.append([f"s{index}", action, kind, value, *where[rng.integers(4)]])
    for index in range(count + 1):
        support = {"support": f"c{index}"}
        may_be_free = count > 2 or (count == 2 and index == 0)
        if index in (0, count) and rng.random() < 0.5:
            support["type"] = "free" if may_be_free and rng.random() < 0.6 else "fixed"
        for level in ("upper", "lower"):
            if support.get("type") != "free" and rng.random() < 0.6:
                end = str(rng.choice(["fixed", "pinned"]))
                sizes = (round(rng.uniform(2.5, 5), 1), 300, int(rng.integers(250, 500)), end)
                support.update(
                    zip((f"{level}_{n}" for n in ("L", "b", "h", "end")), sizes, strict=True)
                )
        supports.append(support)
    return table(spans), table(supports), loads


def inertia(span):
    """By the parallel-axis theorem, from the top face."""
    b, h = span["b"], span["h"]
    parts = [(b, h), (span["bf"] - b, span["hf"])] if span.get("bf") else [(b, h)]
    centroid = sum(w * d * d / 2 for w, d in parts) / sum(w * d for w, d in parts)
    return sum(w * d**3 / 12 + w * d * (d / 2 - centroid) ** 2 for w, d in parts)


def as_frame(spans, supports, loads, loaded, factors, columns=True):
    """The three tables of the braced frame under one pattern. Its beams are its first members."""
    spans, supports = records(spans), records(supports)
    x = np.cumsum([0, *(span["L"] for span in spans)]).tolist()
    nodes, members, applied = [], [], []
    for index, span in enumerate(spans):
        ends = {"start": supports[index]["support"], "end": supports[index + 1]["support"]}
        members.append({"member": span["span"], **ends, "EI": inertia(span) / 1e6})
        on = {"G": factors[0] if loaded[index] else factors[1], "Q": factors[2] * loaded[index]}
        w = on["G"] * span["Gk"] + on["Q"] * span["Qk"]
        applied.append({"member": span["span"], "type": "udl", "value": w})
        for load in records(loads):
            if load.pop("span") == span["span"]:
                factor = on[load.pop("action")]
                scaled = {
                    n: factor * load[n] for n in ("value", "value_end") if load[n] is not None
                }
                applied.append({"member": span["span"], **load, **scaled})
    for support, at in zip(supports, x, strict=True):
        name, held = (
            support["support"],
            {"fixed": "fixed", "free": None}.get(support.get("type"), "pinned"),
        )
        nodes.append({"node": name, "x": at, "y": 0, "support": held})
        for level, way in (("upper", 1), ("lower", -1)):
            if columns and support.get(f"{level}_L"):
                far, end = f"{name} {level}", support[f"{level}_end"] or "fixed"
                nodes.append(
                    {"node": far, "x": at, "y": way * support[f"{level}_L"], "support": end}
                )
                EI = support[f"{level}_b"] * support[f"{level}_h"] ** 3 / 12e6
                members.append({"member": far, "start": name, "end": far, "EI": EI})
    return table(nodes), table(members), table(applied)


# The example of the Reinforced Concrete Council's spreadsheet RCC41, with an effective depth added.
RCC41 = (
    [
        ["span", "L", "b", "h", "Gk", "Qk", "d"],
        ["1", 8, 300, 500, 25.8, 20, 450],
        ["2", 6, 300, 500, 25.8, 20, 450],
    ],
    [
        ["support", *COLUMN_HEADER, "redistribution"],
        *(
            [name, 3.5, 300, 300, "fixed", below, 300, 300, "pinned", percent]
            for name, below, percent in (("A", 4, 20), ("B", 5, 30), ("C", 4, 0))
        ),
    ],
)


def with_columns(rows, **columns):
    """The table with these columns set: each to one value, or to a list with one for each row."""
    changed = records(rows)
    for name, values in columns.items():
        values = values if isinstance(values, list) else [values] * len(changed)
        for record, value in zip(changed, values, strict=True):
            record[name] = value
    return table(changed)


def random_floor(seed, most=5):
    """A random sub-frame, with every kind of input for design."""
    spans, supports, loads = random_subframe(seed, most)
    rng = np.random.default_rng(seed + 1000)
    spans, supports = records(spans), records(supports)
    for span in spans:
        span.update(d=span["h"] - 50, stiffness=rng.choice([None, 0.5]))
        if not span.get("bf") and rng.random() < 0.4:
            span.update(hf=150, spacing=round(rng.uniform(1, 6), 1))
            span["spacing_2"] = rng.choice([None, 0, 3])
    for support in supports:
        support.update(redistribution=int(rng.choice([0, 10, 20, 30])))
        support["stiffness"] = rng.choice([None, 0.7])
        if support.get("type") != "free":
            support["width"] = rng.choice([None, None, 0, 250, 600])
    return table(spans), table(supports), loads
