"""The calc-sheet templates that `xlframe new` writes."""

from importlib import import_module
from typing import NamedTuple

from xlframe.model.errors import InputError, listed, not_one_of


class Template(NamedTuple):
    """Its module has a function of the template's name, which takes the sizes and gives a Book."""

    module: str
    description: str
    sizes: dict[str, int] = {}  # noqa: RUF012  the options that it takes, and the most of each
    shipped: bool = True  # it is kept in workbooks/


TEMPLATES = {
    "uthm_subframe": Template("subframe", "The UTHM notes' three-span sub-frame"),
    "subframe": Template("subframe", "A braced sub-frame or beam", {"spans": 30}, shipped=False),
    "plane_frame": Template("plane_frame", "Any plane frame", {"bays": 10, "storeys": 12}),
    "unbraced_frame": Template(
        "unbraced", "Wind on an unbraced frame", {"bays": 10, "storeys": 20}
    ),
    "cheng_single_gable": Template("column_analogy", "One cell by column analogy"),
    "box_culvert": Template("column_analogy", "A closed ring by column analogy"),
    "haunched_beam": Template("haunched", "A haunched member's constants, in a frame"),
    "cheng_double_gable": Template("analogy_distribution", "Column analogy, then distribution"),
    "badir_example_1": Template("multi_cell", "A Vierendeel girder by multi-cell analogy"),
    "badir_example_2": Template("multi_cell", "The same girder under a couple"),
    "badir_example_3": Template("multi_cell", "A three-span frame by multi-cell analogy"),
    "gable": Template("gable", "A gable frame by iteration", {"spans": 12}, shipped=False),
    "rezaiee_example_1": Template("gable", "One gable with a load at the eaves"),
    "rezaiee_example_2": Template("gable", "Two gables with a moment at the valley"),
    "rezaiee_example_3": Template("gable", "Two gables with loads at the ridges"),
    "rezaiee_example_4": Template("gable", "Three gables with spread loads"),
}
_OTHER_NAMES = {"sub_frame": "subframe", "frame": "plane_frame", "unbraced": "unbraced_frame"}


def template_name(typed: str) -> str:
    name = typed.casefold().removesuffix(".xlsx").replace("-", "_")
    name = _OTHER_NAMES.get(name, name)
    if name not in TEMPLATES:
        raise InputError(f"template: {not_one_of(typed, TEMPLATES, most=len(TEMPLATES))}")
    return name


def template_bytes(name: str, **sizes: int) -> bytes:
    """The template as an .xlsx file, with cached values."""
    from xlframe.calcsheet.writer import workbook_bytes

    template = TEMPLATES[name]
    for option, size in sizes.items():
        if option not in template.sizes:
            others = [other for other, each in TEMPLATES.items() if option in each.sizes]
            raise InputError(f"--{option}: {name} has no such size. It is for {listed(others)}.")
        if not 1 <= size <= template.sizes[option]:
            raise InputError(
                f"--{option}: a printed calc sheet takes from 1 to {template.sizes[option]}, not "
                f"{size}. For more, give the tables to xlframe report or xlframe solve."
            )
    module = import_module(f"xlframe.templates.{template.module}")
    return workbook_bytes(getattr(module, name)(**sizes))
