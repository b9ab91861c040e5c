"""The method. Each quantity has a value for each branch under each strategy.

A branch's expected cost is its own, plus that of each branch after it times that branch's probability.
So the tree is rolled back from its ends, and a shared subtree is worked out once for each strategy.
The chance of taking a branch runs the other way, and gives the same totals by a second route.

A draw, or one end of a range, can push the probabilities out of a node past 1. They are then scaled
to sum to 1, so that none is negative, and the case is counted as breaking a rule. Typed values that
need scaling are refused.
"""

from collections.abc import Sequence

from ntdxl.graph import Axis, Cell, Column, Expr, Gather, Shares, Step, Terms, maximum, term, where
from ntdxl.graph.trees import Chained, Combined
from ntdxl.graph.values import can_vary, is_live
from ntdxl.models.decision_tree.inputs import REST, branches
from ntdxl.models.decision_tree.structure import DECISION, Rows, Tree
from ntdxl.models.decision_tree.validators import TOLERANCE
from ntdxl.parameters import CORRELATIONS, PARAMETERS
from ntdxl.parameters.scopes import Scope


class RollBack:
    def __init__(self, rows: Rows, axis: Axis, scopes: Sequence[Scope]) -> None:
        self.rows, self.axis, self._scopes = rows, axis, scopes
        chances = [rows.tree.chances[branch] for _, branch in rows.rows]
        # A blank stands only on a strategy, or on the one branch out of a node.
        certain = [n for n, chance in enumerate(chances) if chance is None or chance == REST]
        others = [
            [other for other in siblings if other != n] if chances[n] == REST else []
            for n, siblings in enumerate(rows.siblings)
        ]
        self.typed = Chained(self._read(branches["probability"], certain), others, sign="-")
        in_first = [siblings if siblings[0] == n else [] for n, siblings in enumerate(rows.siblings)]
        from_first = [[] if siblings[0] == n else siblings[:1] for n, siblings in enumerate(rows.siblings)]
        self.node_sum = Chained(Combined(maximum(self.typed, 0), axis, in_first), from_first)
        self.sums_to_one = (abs(self.node_sum - 1) <= TOLERANCE) & (self.typed >= -TOLERANCE)
        self.probability = maximum(self.typed, 0) / self.node_sum
        self.cost, self.effect = self._read(branches["cost"]), self._read(branches["effect"])
        self.at_node = Chained(Gather(axis, [term(1, n) for n in rows.roots]), rows.leading, self.probability)
        self.taken = self.at_node * self.probability

    def _read(self, column: Column, ones: Sequence[int] = ()) -> Expr:
        """A column of the table, with each formula as it stands under the row's strategy."""
        cells, fixed = self.rows.tree.inputs.tables[branches.name].columns[column.spec.name], set(ones)
        plain: list[list[int | None]] = [[None] * len(cells) for _ in self._scopes]
        terms = [term(1, place) for place in ones]
        for place, (strategy, branch) in enumerate(self.rows.rows):
            if is_live(cells[branch]):
                terms.append(term(self._scopes[strategy].cell(column, branch), place))
            elif place not in fixed:
                plain[strategy][branch] = place
        return Gather(self.axis, [*(Terms(column, branches.axis, places) for places in plain), *terms])

    def expected(self, amount: Expr) -> Step:
        return Chained(amount, self.rows.following, self.probability)

    def so_far(self, amount: Expr) -> tuple[Step, Expr]:
        """The amount from the start to the end of each branch, after the block that it is worked out in.

        Where several paths lead to a branch, it is their mean, weighted by their probabilities.
        """
        if all(len(leading) <= 1 for leading in self.rows.leading):
            total = Chained(amount, self.rows.leading)
            return total, total
        weighted = Chained(self.at_node * amount, self.rows.leading, self.probability)
        return weighted, where(self.at_node > 0, weighted / self.at_node, 0)


def share_sets(tree: Tree) -> list[Shares]:
    """What analyses must vary together: the numbers out of a node, and parameters that stand alone there.

    A formula beside them may make room for them, so then they are varied like those beside a rest.
    """
    keys = tree.inputs.tables[PARAMETERS].keys
    pairs = tree.inputs.tables[CORRELATIONS].columns
    correlated = {*pairs["first"], *pairs["second"]}
    parameters = {f"={key.lower()}": Cell(PARAMETERS, key, "value") for key in keys if key not in correlated}
    found: dict[frozenset[Cell], Shares] = {}
    for node, leaving in tree.leaving.items():
        if node == DECISION or len(leaving) < 2:
            continue
        cells = []
        for branch in leaving:
            chance = tree.chances[branch]
            if can_vary(chance):
                cells.append(tree.cell(branch, "probability"))
            elif is_live(chance) and (cell := parameters.get(chance.text.lower())):
                cells += [cell] if can_vary(tree.inputs[cell]) else []
        members = frozenset(cells)
        if members and len(members) == len(cells):
            found.setdefault(members, Shares(tuple(cells), remainder=len(cells) < len(leaving)))
    # An input is drawn once, so it can belong to one set: the largest.
    kept, taken = [], set[Cell]()
    for members, shares in sorted(found.items(), key=lambda item: (item[1].remainder, -len(item[0]))):
        if taken.isdisjoint(members):
            kept.append(shares)
            taken |= members
    return kept
