"""The community file's keys on what shared equipment costs. docs/advice.md explains each."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from peerwatt.schema import NonNegative, Positive, Section

_MOST_SIZES = 20


class InvestmentKeys(Section):
    cost: NonNegative | None = None
    """To buy and install it, paid at the start."""
    lifetime_years: Annotated[Positive, Field(le=100)] | None = None
    discount_rate: Annotated[NonNegative, Field(lt=1)] = 0.04
    """A year, above inflation. 0.04 is 4 %."""

    @model_validator(mode="after")
    def _costs_go_with_a_lifetime(self) -> Self:
        has_costs = self.cost is not None or bool(getattr(self, "sizes", None))
        if has_costs and self.lifetime_years is None:
            raise ValueError("a cost is weighed against the years of saving. Add lifetime_years")
        if not has_costs and (self.lifetime_years or "discount_rate" in self.model_fields_set):
            raise ValueError("lifetime_years and discount_rate need a cost to weigh. Add cost or sizes")
        return self


class BatterySize(Section):
    kwh: Positive
    kw: Positive | None = None
    """By default, in the same proportion to kwh as the shared battery's."""
    cost: NonNegative


class GenerationSize(Section):
    kw: Positive | None = None
    """Of the modelled PV and wind together."""
    scale: Positive | None = None
    """How many times the shared generation's output."""
    cost: NonNegative

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if (self.kw is None) == (self.scale is None):
            raise ValueError("give a size as either kw or scale")
        return self


class BatteryInvestment(InvestmentKeys):
    sizes: Annotated[list[BatterySize], Field(max_length=_MOST_SIZES)] = Field(default_factory=list)
    """Others to compare it with."""


class GenerationInvestment(InvestmentKeys):
    sizes: Annotated[list[GenerationSize], Field(max_length=_MOST_SIZES)] = Field(default_factory=list)
    """Others to compare it with."""
