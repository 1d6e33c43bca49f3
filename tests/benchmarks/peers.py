"""Other programs' answers for the benchmark's cells: clockwise end moments, a row to a member."""

import numpy as np
import openseespy.opensees as ops
import pycba
from anastruct import SystemElements
from Pynite import FEModel3D

from xlframe.model.combination import parse_combination

PATTERNS = ("max,max,min", "min,max,max", "max,min,max", "min,max,min")


def by_pycba(spans, supports):
    """The four cases, with the columns as rotational springs. No envelope is asked of it."""
    lengths = [row[1] for row in spans[1:]]
    EI = [row[2] * row[3] ** 3 / 12e6 for row in spans[1:]]
    restraints = []
    for _, *sizes in supports[1:]:
        restraints += [-1, sum(4 * b * h**3 / 12e6 / L for L, b, h in (sizes[:3], sizes[3:]))]
    moments = []
    for pattern in PATTERNS:
        loads = [
            [number, 1, 1.35 * row[4] + 1.5 * row[5] * (state == "max"), 0, 0]
            for number, (row, state) in enumerate(
                zip(spans[1:], pattern.split(","), strict=True), 1
            )
        ]
        beam = pycba.BeamAnalysis(lengths, EI, restraints, loads)
        beam.analyze()
        moments.append([(span.M[1], -span.M[-2]) for span in beam.beam_results.vRes])
    return np.array(moments)


def _opensees_frame(nodes, members):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    node_tag, member_tag = {}, {}
    for tag, (name, x, y, support) in enumerate(nodes[1:], 1):
        node_tag[name] = tag
        ops.node(tag, x, y)
        if support:
            ops.fix(tag, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    for tag, (name, start, end, EI, EA) in enumerate(members[1:], 1):
        member_tag[name] = tag
        ops.element("elasticBeamColumn", tag, node_tag[start], node_tag[end], EA, 1.0, EI, 1)
    ops.timeSeries("Constant", 1)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    return node_tag, member_tag


def _opensees_solve(node_tag, member_tag, loads):
    ops.pattern("Plain", 1, 1)
    for member, node, _, _, value in loads:
        if member:
            ops.eleLoad("-ele", member_tag[member], "-type", "-beamUniform", -value)
        else:
            ops.load(node_tag[node], value, 0.0, 0.0)
    ops.analyze(1)
    return [(-forces[2], -forces[5]) for forces in map(ops.eleForce, member_tag.values())]


def by_opensees(nodes, members, loads):
    return _opensees_solve(*_opensees_frame(nodes, members), loads[1:])


def _factors(combinations):
    return {name: parse_combination(text, "GQW") for name, text in combinations[1:]}


def combinations_by_opensees(nodes, members, loads, combinations):
    """On one model. It gives end moments only, with no peaks along members."""
    tags, found = _opensees_frame(nodes, members), []
    for factors in _factors(combinations).values():
        factored = [[*row, value * factors[case]] for case, *row, value in loads[1:]]
        found.append(_opensees_solve(*tags, factored))
        ops.remove("loadPattern", 1)
        ops.reset()
    return np.array(found)


def combinations_by_pynite(nodes, members, loads, combinations):
    """End moments only, likewise."""
    model = _pynite_frame(nodes, members, loads[1:])
    for name, factors in _factors(combinations).items():
        model.add_load_combo(name, factors)
    model.analyze_linear(check_stability=False)
    ends = [model.members[row[0]] for row in members[1:]]
    return np.array([[-each.F(name)[[5, 11], 0] for each in ends] for name, _ in combinations[1:]])


def by_pynite(nodes, members, loads):
    model = _pynite_frame(nodes, members, [["Case 1", *row] for row in loads[1:]])
    model.analyze_linear(check_stability=False)
    return [-model.members[row[0]].F()[[5, 11], 0] for row in members[1:]]


def _pynite_frame(nodes, members, loads):
    model = FEModel3D()
    model.add_material("unit", 1.0, 0.4, 0.25, 0.0)
    for name, x, y, support in nodes[1:]:
        model.add_node(name, x, y, 0.0)
        held = bool(support)
        model.def_support(name, held, held, True, True, True, held)
    for name, start, end, EI, EA in members[1:]:
        model.add_section(name, EA or 1e13, EI, EI, EI)
        model.add_member(name, start, end, "unit", name)
    for case, member, node, _, _, value in loads:
        if member:
            model.add_member_dist_load(member, "FY", -value, -value, case=case)
        else:
            model.add_node_load(node, "FX", value, case)
    return model


def by_anastruct(nodes, members, loads):
    model, points, tags = SystemElements(), {row[0]: row[1:3] for row in nodes[1:]}, {}
    for name, start, end, EI, EA in members[1:]:
        tags[name] = model.add_element([points[start], points[end]], EA=EA, EI=EI)
    model.add_support_fixed([model.find_node_id(row[1:3]) for row in nodes[1:] if row[3]])
    for member, node, _, _, value in loads[1:]:
        if member:
            model.q_load(-value, tags[member], "y")
        else:
            model.point_load(model.find_node_id(points[node]), Fx=value)
    model.solve()
    elements = (model.element_map[tag] for tag in tags.values())
    return [(-element.node_1.Tz, -element.node_2.Tz) for element in elements]
