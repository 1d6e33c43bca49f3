"""Rewrites a formula so that the engine does only what it does as a spreadsheet would.

The engine keeps the order of calculation, arithmetic and a few functions of plain numbers. Each
other function becomes a numbered call to xlframe, and one that is not vouched for is refused.
"""

import re
from collections.abc import Sequence
from functools import cache, reduce
from typing import Any

from xlframe.recalc.ranges import Ranges, in_line_with, is_whole_column
from xlframe.recalc.terms import CALL, READ, Call, Holds, Term, reference, spelt
from xlframe.recalc.values import Unvouched
from xlframe.recalc.vouched import FUNCTIONS
from xlframe.recalc.vouched.addresses import address_of, place_at, resized
from xlframe.recalc.vouched.arrays import GIVE_ARRAYS
from xlframe.recalc.vouched.signatures import SINGLE_VALUES, Parameter
from xlframe.xlsx.addresses import Area, Key, Place
from xlframe.xlsx.references import Unsupported, place_of, resolve
from xlframe.xlsx.syntax import BRACKETS, COMPARISONS, NAMED, Function, Node, Operation, parse
from xlframe.xlsx.tokens import Token
from xlframe.xlsx.workbook import Workbook

# Given plain numbers and ranges, the engine's own are right and are quicker.
_NATIVE = ("SUM", "MAX", "MIN", "AND", "OR", "ABS", "SQRT")
# The engine takes no odd root of a negative number, and makes 1 of 0^0.
_PLAIN_POWER = re.compile(r"[1-9][\d.]*|0\.5")
_BRANCHING = ("IF", "CHOOSE", "IFERROR", "IFNA")


class Translator:
    """`calls` gathers the calls. Of the last formula, `trusted` has the cells taken as numbers, and
    `is_bound` says whether its translation depends on where it is, or on where a single cell is.
    """

    def __init__(self, book: Workbook) -> None:
        # Number 0 is kept back, so that every call's number is true.
        self.calls = [Call("", ("", (1, 1)))]
        self.ranges = Ranges(book)
        self.trusted: list[Place] = []
        self.is_bound = self._is_careful = self._works_on_column = self._is_array_formula = False
        self._book, self._blanks = book, 1
        self._key: Key = ("", (1, 1))
        self._variables: dict[str, Node | Term] = {}

    def __call__(self, key: Key, formula: str, is_careful: bool = False) -> str:
        """With care, nothing is assumed about what the cells hold."""
        cell = self._book.sheet(key[0]).cells[key[1]]
        self._key, self._is_careful, self._variables, self.trusted = key, is_careful, {}, []
        self._blanks, self._works_on_column, self.is_bound = 1, False, False
        self._is_array_formula = bool(cell.array)
        tree = parse(resolve(self._book, formula, *key))
        tree = _with_last_sum(tree) if is_careful else tree
        try:
            term = self._term(tree, bool(cell.array), True)
            if self._works_on_column and not term.is_array:
                # The blanks that are cut off must not count, as they do in SUMPRODUCT(--(A:A="")).
                self._blanks = 2
                term = self._call("(same)", [term, self._term(tree, bool(cell.array), True)])
        except RecursionError:
            raise Unsupported("the formula cannot be read") from None
        if not self._book.has_full_precision:
            code = self._book.number_format(cell).replace('"', '""')
            term = self._call("(as_shown)", [term, Term(f'"{code}"')])
        return f"@({term.text})" if term.is_array and not cell.array else term.text

    @property
    def _here(self) -> Place:
        """The cells that the formula fills."""
        (sheet, at), self.is_bound = self._key, True
        return Place(sheet, self._book.sheet(sheet).cells[at].array or Area(*at, *at))

    def _bare(self, node: Node | None) -> Any:
        """What is inside any brackets, or what a variable of LET stands for."""
        while isinstance(node, Function) and node.name == BRACKETS and len(node.arguments) == 1:
            node = node.arguments[0]
        return self._variables.get(node.text.lower(), node) if isinstance(node, Token) else node

    def _term(self, node: Node | None, in_array: bool, is_single: bool) -> Term:
        """Outside an array formula, a range in place of a single value gives just one cell."""
        if type(node) is Token and node.kind == "area" and ":" not in node.text:
            return Term(str(node), Holds.CELL, False, place_of(node))
        found: Node | Term | None = self._bare(node)
        if isinstance(found, Term):
            return found
        if found is None:
            return Term("0", Holds.NUMBER)
        if isinstance(found, Token) and found.kind == "constant":
            if found.text.startswith("_xlpm"):
                raise Unvouched("it uses a variable of a LAMBDA")
            holds = Holds.ANYTHING if '"' in found.text else Holds.NUMBER
            return Term(found.text, holds, found.text[0] == "{")
        if isinstance(found, Function) and found.name == "INDEX":
            return self._index(found.arguments, in_array, is_single)
        if isinstance(found, Token) or self._is_reference(found):
            address = self._address(found, in_array)
            if in_array and is_single and isinstance(address, Place):
                self._works_on_column |= is_whole_column(address.area)
            return self._cells(address, is_single and not in_array)
        if isinstance(found, Operation):
            return self._operation(found, in_array)
        return self._function(found.name, found.arguments, in_array, is_single)

    def _operation(self, node: Operation, in_array: bool) -> Term:
        terms = [self._term(operand, in_array, True) for operand in node.operands]
        if node.signs[0] == "&":
            return self._call("CONCATENATE", terms)
        if node.signs[0] in COMPARISONS:
            for sign, term in zip(node.signs, terms[1:], strict=True):
                terms[0] = self._call(sign, [terms[0], term])
            return terms[0]
        if node.signs[0] == "^" and not all(
            _PLAIN_POWER.fullmatch(term.text) for term in terms[1:]
        ):
            return reduce(lambda base, power: self._call("POWER", [base, power]), terms)
        parts = zip(map(self._number, terms), [*node.signs, ""], strict=True)
        text = "".join(number + sign for number, sign in parts)
        return Term(f"({text})", Holds.NUMBER, any(term.is_array for term in terms))

    def _number(self, term: Term) -> str:
        return term.text if self._is_trusted(term) else self._call("(number)", [term]).text

    def _is_trusted(self, term: Term) -> bool:
        if term.holds == Holds.CELL and isinstance(term.source, Place) and not self._is_careful:
            self.trusted.append(term.source)
            return True
        return term.holds == Holds.NUMBER

    def _function(self, name: str, nodes: list[Node | None], in_array: bool, single: bool) -> Term:
        if name in ("-", "%"):
            term = self._term(nodes[0], in_array, True)
            number = self._number(term)
            return Term(f"(-{number})" if name == "-" else f"({number}%)", Holds.NUMBER, term[2])
        if name in (NAMED, "SINGLE") and len(nodes) == 1:
            # A name's formula is always worked as an array formula.
            is_reference = self._is_reference(nodes[0])
            outer = self._is_array_formula
            self._is_array_formula |= name == NAMED
            term = self._term(nodes[0], name == NAMED or (in_array and not is_reference), True)
            self._is_array_formula = outer
            return term if name == NAMED else Term(f"(@({term.text}))")
        if name in (BRACKETS, NAMED):
            raise Unvouched("it has a list of ranges in brackets")
        if name == "LET" and len(nodes) % 2:
            return self._let(nodes)
        if name.startswith("XF_"):
            return self._ours(name, nodes)
        if name in ("ROW", "COLUMN", "ROWS", "COLUMNS", "ISREF") and len(nodes) < 2:
            return self._measure(name, nodes[0] if nodes else None, in_array)
        if name == "CELL":
            here = Token("area", str(self._here.area), self._key[0])
            nodes = [here, *nodes, *[here] * (len(nodes) == 1)]
        if name in _BRANCHING:
            return self._branches(name, nodes, in_array, single)
        terms = self._arguments(name, nodes, in_array)
        if name in _NATIVE and not self._is_careful and all(map(self._suits_the_engine, terms)):
            given = [term for term in terms if term]
            if name not in ("ABS", "SQRT") or not given[0].is_array:
                return Term(f"{name}({','.join(term.text for term in given)})", Holds.NUMBER)
        return self._call(name, terms)

    def _suits_the_engine(self, term: Term | None) -> bool:
        return (
            term is not None and self._is_trusted(term) and bool(term.source or not term.is_array)
        )

    def _arguments(self, name: str, nodes: list[Node | None], in_array: bool) -> list[Term | None]:
        terms: list[Term | None] = []
        for node, (kind, *_) in zip(nodes, _parameters(name, len(nodes)), strict=False):
            if node is None:
                terms.append(None)
            elif kind == "p":
                terms.append(spelt(self._address(node, in_array)))
            elif name in ("SUMIF", "AVERAGEIF") and len(terms) == 2 and self._is_reference(node):
                ends = self._address(node, in_array), self._address(nodes[0], in_array)
                terms.append(self._cells(self._resized(*ends), False))
            else:
                terms.append(self._term(node, in_array or kind in "as", kind in SINGLE_VALUES))
        return terms

    def _call(self, name: str, terms: Sequence[Term | None]) -> Term:
        parameters, function = _parameters(name, len(terms)), FUNCTIONS[name]
        call = Call(name, self._key, "".join(each.kind for each in parameters))
        for index, (_, mark, default) in enumerate(parameters):
            if index >= len(terms) or (terms[index] is None and mark == "~"):
                call.given[index] = default
        is_array = name in GIVE_ARRAYS or any(
            term and term.is_array and kind in SINGLE_VALUES
            for term, kind in zip(terms, call.kinds, strict=False)
        )
        holds = Holds.NUMBER if function.gives_number else Holds.ANYTHING
        return Term(self._added(call, terms), holds, is_array)

    def _ours(self, name: str, nodes: list[Node | None]) -> Term:
        from xlframe.functions.registry import functions

        if name not in functions():
            raise Unsupported(f"this xlframe has no function {name}")
        terms = [node and self._term(node, True, False) for node in nodes]
        return Term(self._added(Call(name, self._key, "r" * len(terms)), terms), is_array=True)

    def _added(self, call: Call, terms: Sequence[Term | None]) -> str:
        texts = [str(len(self.calls))]
        self.calls.append(call)
        for index, term in enumerate(terms):
            if term is None:
                call.given.setdefault(index, None)
                continue
            if term.source and call.kinds[index] not in SINGLE_VALUES:
                call.sources[index] = term.source
            place = call.sources.get(index)
            if isinstance(place, Place) and self._blanks == 1 and self.ranges.is_typed(place):
                # A table of constants is read once, and not passed for every lookup.
                call.given[index] = place
            else:
                texts.append(term.text)
        return f"{CALL}({','.join(texts)})"

    def _branches(self, name: str, nodes: list[Node | None], in_array: bool, single: bool) -> Term:
        _parameters(name, len(nodes))
        first = self._term(nodes[0], in_array, True)
        rest = [self._term(node, in_array or first.is_array, single) for node in nodes[1:]]
        if first.is_array and name == "CHOOSE":
            return self._call(name, [first, *rest])._replace(is_array=True)
        if name == "IF" and first.is_array and not self._is_array_formula and _has_range(nodes[0]):
            first = self._call("(each_row)", [first])._replace(holds=first.holds, is_array=True)
        results = rest if name in ("IF", "CHOOSE") else [first, *rest]
        return Term(
            f"{name}({','.join([self._test(name, first), *(term.text for term in rest)])})",
            Holds.ANYTHING if any(term.holds for term in results) else Holds.NUMBER,
            any(term.is_array for term in (first, *rest)),
            not first.is_array and any(term.source for term in rest),
        )

    def _test(self, name: str, term: Term) -> str:
        if name == "CHOOSE":
            return f"(0+{self._number(term)})"
        if name == "IF" and term.holds != Holds.NUMBER:
            return self._call("(truth)", [term]).text
        # Passing through xlframe, a failure of the engine's own is seen before it can be hidden.
        return self._call("(value)", [term]).text if term.is_array and name != "IF" else term.text

    def _let(self, nodes: list[Node | None]) -> Term:
        outer, self._variables, texts = self._variables, dict(self._variables), []
        for variable, meaning in zip(nodes[::2], nodes[1::2], strict=False):
            if not isinstance(variable, Token) or not variable.text.startswith("_xlpm."):
                raise Unsupported("the formula cannot be read")
            if self._is_reference(meaning):
                self._variables[variable.text.lower()] = self._bare(meaning)
            else:
                term = self._term(meaning, True, False)
                texts += [variable.text, term.text]
                self._variables[variable.text.lower()] = term._replace(text=variable.text)
        result, self._variables = self._term(nodes[-1], True, False), outer
        return result._replace(text=f"LET({','.join(texts)},{result.text})") if texts else result

    def _is_reference(self, node: Node | None) -> bool:
        match self._bare(node):
            case Token(kind):
                return kind == "area"
            case Operation(signs):
                return signs[0] in (":", " ")
            case Function(name, [first, *rest]) if name in ("INDEX", NAMED):
                return (name == "INDEX" or not rest) and self._is_reference(first)
            case Function(name):
                return name in ("OFFSET", "INDIRECT", "ANCHORARRAY")
        return False

    def _address(self, node: Node | None, in_array: bool) -> Place | Term:
        """The cells that a reference stands for, or a formula for their address."""
        match self._bare(node):
            case Token("area") as token:
                self.is_bound |= ":" not in token.text
                return place_of(token)
            case Token("constant", "#REF!"):
                return Term("#REF!")
            case Operation([":"], ends):
                return self._call(":", [spelt(self._address(end, in_array)) for end in ends])
            case Operation([" "]):
                raise Unvouched("it takes the intersection of two ranges")
            case Function("ANCHORARRAY", [anchor]):
                if isinstance(place := self._address(anchor, in_array), Place):
                    cell = self._book.sheet(place.sheet).cells.get(place.area.corner)
                    return Place(place.sheet, cell.array) if cell and cell.array else Term("#REF!")
            case Function("INDIRECT", nodes):
                here = Token("area", str(self._here.area), self._key[0])
                return self._call("INDIRECT", self._arguments("INDIRECT", [here, *nodes], in_array))
            case Function("OFFSET" | "INDEX" as name, nodes):
                name = name.replace("INDEX", "(index)")
                return self._call(name, self._arguments(name, nodes, in_array))
            case Function("IF" | "CHOOSE" as name, [first, *rest]) if rest:
                test = self._test(name, self._term(first, in_array, True))
                choices = (spelt(self._address(each, in_array)).text for each in rest)
                return Term(f"{name}({','.join([test, *choices])})")
            case Function(name, [only]) if name == NAMED:
                return self._address(only, True)
        raise Unvouched("it works out a reference in a way that xlframe does not follow")

    def _resized(self, address: Place | Term, like: Place | Term) -> Place | Term:
        if isinstance(address, Place) and isinstance(like, Place):
            return place_at(resized(address_of(address), address_of(like)))
        return self._call("(resized)", [spelt(address), spelt(like)])

    def _cells(self, address: Place | Term, is_single: bool) -> Term:
        if isinstance(address, Term):
            self.calls.append(Call(READ, self._key, "v" if is_single else "a"))
            number = len(self.calls) - 1
            text = f"INDIRECT({READ}({number},{address.text}))"
            return Term(text, Holds.ANYTHING, not is_single, number)
        area = in_line_with(address.area, self._here.area.corner) if is_single else address.area
        if area is None:
            return Term("#VALUE!", Holds.NUMBER)
        text = reference(address.sheet, self.ranges.used_part(area, self._blanks))
        return Term(text, Holds.CELL, area.size > 1, Place(address.sheet, area))

    def _index(self, nodes: list[Node | None], in_array: bool, is_single: bool) -> Term:
        _parameters("(index)", len(nodes))
        numbers = [node and self._term(node, in_array, True) for node in nodes[1:]]
        if not self._is_reference(nodes[0]) or any(each and each.is_array for each in numbers):
            return self._call("INDEX", [self._term(nodes[0], True, False), *numbers])
        whole = self._address(nodes[0], in_array)
        address = self._call("(index)", [spelt(whole), *numbers])
        return self._cells(address, is_single and not in_array)

    def _measure(self, name: str, node: Node | None, in_array: bool) -> Term:
        """These do not read their cells, so ROWS(A$1:A2) in A2 is no circular reference."""
        if node is not None and not self._is_reference(node):
            if name in ("ROWS", "COLUMNS"):
                return self._call(f"({name.lower()})", [self._term(node, True, False)])
            if name == "ISREF" and not isinstance(self._bare(node), Function):
                return Term("FALSE", Holds.NUMBER)
        address = self._address(node, in_array) if node else self._here
        if name == "ISREF":
            return self._call("ISTEXT", [spelt(address)])
        if name.endswith("S"):
            return self._call(name, [spelt(address)])
        if isinstance(address, Place):
            self._works_on_column |= in_array and is_whole_column(address.area)
            area = (
                self.ranges.used_part(address.area, self._blanks)
                if in_array
                else Area(*address.area[:2] * 2)
            )
            lines = area.rows if name == "ROW" else area.columns
            if len(lines) == 1:
                return Term(str(lines[0]), Holds.NUMBER)
            address = Place(address.sheet, area)
        term = self._call(name, [spelt(address)])
        return term._replace(is_array=True) if in_array else Term(f"(@({term.text}))", Holds.NUMBER)


@cache
def _parameters(name: str, count: int) -> list[Parameter]:
    if name not in FUNCTIONS:
        raise Unvouched(
            f"it uses {name}, which is a macro, another add-in's function, or one that xlframe "
            "does not vouch for"
        )
    parameters = FUNCTIONS[name].parameters_for(count)
    if parameters is None:
        raise Unvouched(
            f"xlframe does not vouch for {name.strip('()').upper()} with {count} arguments"
        )
    return parameters


def _has_range(node: Node | None) -> bool:
    """Whether a range stands where one value is wanted."""
    if node is None or isinstance(node, Token):
        return node is not None and node.kind == "area" and ":" in node.text
    if isinstance(node, Operation) or node.name in (BRACKETS, "-"):
        return any(map(_has_range, node[1]))
    parameters = _parameters(node.name, len(node.arguments)) if node.name in FUNCTIONS else ()
    pairs = zip(node.arguments, parameters, strict=False)
    return any(_has_range(each) for each, (kind, *_) in pairs if kind in "nxtbve")


def _with_last_sum(tree: Node) -> Node:
    if not isinstance(tree, Operation) or tree.signs[0] not in ("+", "-"):
        return tree
    *others, last = tree.operands
    first = Operation(tree.signs[:-1], others) if others[1:] else others[0]
    return Function("(last_sum)", [first, last if tree.signs[-1] == "+" else Function("-", [last])])
