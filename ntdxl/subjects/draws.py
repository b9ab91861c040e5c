"""A model that was run elsewhere, of which only the draws are known. Its base case is their mean."""

from collections.abc import Mapping, Sequence

import numpy as np

from ntdxl.economics.icers import difference, icer
from ntdxl.graph.units import Measure, Unit, money
from ntdxl.subjects.interface import Array, Comparison, Input, Outputs, Quantity, Result, Subject, Uniforms


class DrawsSubject(Subject):
    def __init__(
        self,
        options: Sequence[str],
        costs: Array,
        effects: Array,
        parameters: Mapping[str, Array],
        wtp: float,
        currency: str,
        measure: Measure,
        *,
        are_losses: bool,
    ) -> None:
        """Costs and effects are by option, and then by draw."""
        gains = -effects if are_losses else effects
        self.parameters = dict(parameters)
        option = 1 + int((wtp * gains - costs).mean(axis=1)[1:].argmax())
        added, gained = (difference(values[option], values[0]) for values in (costs, gains))
        self.draws: dict[Quantity, Array] = {
            "costs": costs,
            "effects": effects,
            "gains": gains,
            "wtp": np.array([wtp]),
            "added_cost": added,
            "health_gain": gained,
            "added_net_benefit": wtp * gained - added,
        }
        pair, parts = f"{options[option]} against {options[0]}", ("added_cost", "health_gain")
        results = [
            Result("added_net_benefit", f"Net benefit: {pair}", "added_net_benefit", money()),
            Result("added_cost", "Its added cost", "added_cost", money()),
            Result("health_gain", measure.title, "health_gain", Unit(measure.plural, None)),
            Result("icer", "Its ICER", "icer", money(f"per {measure.per}"), parts, is_icer=True),
        ]
        super().__init__(
            inputs={n: Input(n, n, float(v.mean()), drawn_as=("input", n)) for n, v in parameters.items()},
            results={result.name: result for result in results},
            headlines=results,
            comparisons=[
                Comparison(
                    "strategies", "Strategies", options, "costs", "gains", "wtp", measure, losses="effects"
                )
            ],
            currency=currency,
        )

    def evaluate(
        self,
        varied: Mapping[str, Array],
        wanted: Sequence[Quantity],
        count: int,
        uniforms: Uniforms | None = None,
    ) -> Outputs:
        """No input can be varied, so every case is the mean."""
        means = {name: values.mean(axis=-1, keepdims=True) for name, values in self.draws.items()}
        ratio = self.base_value("icer")
        means["icer"] = np.array([np.nan if isinstance(ratio, str) else ratio])
        return Outputs({quantity: np.repeat(means[quantity], count, axis=-1) for quantity in wanted})

    def base_value(self, quantity: Quantity) -> float | str:
        if quantity == "icer":
            return icer(float(self.draws["added_cost"].mean()), float(self.draws["health_gain"].mean()))
        return float(self.draws[quantity].mean())
