"""The community file. docs/community.md explains each key."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, PlainSerializer, WrapValidator, model_validator

from peerwatt.community.description.investment_keys import BatteryInvestment, GenerationInvestment
from peerwatt.community.description.tariff_keys import Days, OwnTariff, Sharing, TariffKeys
from peerwatt.data.cells.options import Encoding, Files, Location, Options, TimeZone
from peerwatt.schema import Clock, Count, Date, Efficiency, Label, NonNegative, Number, Positive, Section, Share, Whole

MAX_MEMBERS, MAX_MEMBER_STEPS = 20_000, 4 * 10**8
MarketName = Literal[
    "grid", "sdr", "demand_shift", "equilibrium", "flexi_user", "pool_hub",
    "mid_market", "bill_sharing", "double_auction",
    "key_pro_rata", "key_static", "key_rounds", "key_rescaled", "key_hybrid", "key_equal", "key_priority",
    "shapley", "optimum"
]  # fmt: skip
MARKETS: tuple[str, ...] = get_args(MarketName)


class SeriesKeys(Files):
    member: Label | None = None
    """The name for a file that holds one series. By default it is the file's own name."""


class LoadKeys(SeriesKeys):
    with_export: bool = True
    """If the community names no generation, take the export registers in these files as that."""


class Generation(SeriesKeys):
    exported: bool = False
    """The series are meters' export registers, and the loads of those members their import registers."""


def _file_alone(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


class PvKeys(Section):
    kw: NonNegative
    tilt: Annotated[Number, Field(ge=0, le=90)] = 35
    azimuth: Annotated[Number, Field(ge=0, le=360)] = 180
    losses: Share = 0.14


class WindKeys(Section):
    kw: NonNegative
    hub_height_m: Positive = 10


class SharedGeneration(Options, GenerationInvestment):
    """A roof or turbine of the community's own: measured, modelled, or the sum of both."""

    file: Path | None = None
    pv: PvKeys | None = None
    wind: WindKeys | None = None

    @model_validator(mode="after")
    def _generates(self) -> Self:
        if not (self.file or self.pv or self.wind):
            raise ValueError("give {pv: ...}, {wind: ...} or {file: ...}")
        if not self.rated_kw and any(size.kw for size in self.sizes):
            raise ValueError("sizes in kw need pv or wind with some kw, and no file. Give each a scale instead")
        return self

    @property
    def rated_kw(self) -> float:
        """Nothing if some of the output comes from a file, whose power is not known."""
        return 0 if self.file else sum(each.kw for each in (self.pv, self.wind) if each)


class BatteryKeys(Section):
    kwh: Positive
    kw: Positive
    round_trip: Efficiency = 0.885


class SharedBattery(BatteryKeys, BatteryInvestment):
    """The community's own."""


class Tour(Section):
    """Away from home, and back. A `back` that is not after `leave` is on the next day."""

    days: Days
    leave: Clock
    back: Clock
    km: NonNegative


class CarFile(Section):
    """The options are those of `peerwatt read`."""

    file: Path
    timezone: TimeZone | None = None
    dayfirst: bool | None = None
    where: dict[Label, Label] | None = None
    encoding: Encoding | None = None


class Diary(CarFile):
    vehicle: Label | None = None
    """It may be left out if the file has only one."""
    home: Label | Annotated[list[Label], Field(min_length=1)] | None = None
    """The place or zone that is home, as the file writes it."""


class ChargerLog(CarFile):
    unit: str | None = None
    column: Label | None = None


class CarProfile(Section):
    """A DataFrame by time, with `drive_kwh` from the battery and `at_home`, the share of the step spent plugged in."""

    file: Path


class EvKeys(Section):
    kwh: Positive
    kw: Positive = 7.2
    public_kw: Positive = 50
    """The most that it can take from a public charger."""
    round_trip: Efficiency = 0.85
    charger: Literal["V1G", "V2H", "V2G"] = "V1G"
    kwh_per_km: Positive = 0.17
    trips: list[Tour] = Field(default_factory=list)
    diary: Annotated[Diary, BeforeValidator(_file_alone)] | None = None
    """A car in a trips file. Trips with dates are driven on those dates; a day or a week is repeated."""
    charger_log: Annotated[ChargerLog, BeforeValidator(_file_alone)] | None = None
    """When the car was plugged in and unplugged at home, and the energy that it took."""
    profile: CarProfile | None = None
    """From Python only: its driving and its time at home in each step."""

    @property
    def files(self) -> dict[str, CarFile | CarProfile]:
        """By key."""
        named = {"diary": self.diary, "charger_log": self.charger_log, "profile": self.profile}
        return {key: each for key, each in named.items() if each}


class ShiftableKeys(Section):
    share: Share = 0.2
    """The most of any step's load that may be moved to another time of that day."""
    inconvenience: Positive = 0.05
    """The cost that the member sees in moving load, in the currency per kW squared and hour."""


class HeatPumpKeys(Section):
    """Air-source, for heating and hot water."""

    heat_kwh_a_year: Positive
    kw: Positive
    """Of electricity."""
    flow_c: Annotated[Number, Field(ge=20, le=80)] = 55
    store_kwh: NonNegative = 0
    """Of heat."""


class Member(Section):
    pv: PvKeys | None = None
    wind: WindKeys | None = None
    battery: BatteryKeys | None = None
    ev: EvKeys | None = None
    shiftable: ShiftableKeys | None = None
    heat_pump: HeatPumpKeys | None = None
    bus: Label | None = None
    tariff: OwnTariff | None = None
    share: Share | None = None
    """Of the pool under a key, and of what the community's own equipment earns."""
    priority: Count | None = None
    """1 is served first."""
    joined: Date | None = None
    left: Date | None = None
    """The last day that counts."""

    @model_validator(mode="after")
    def _joins_before_leaving(self) -> Self:
        if self.joined and self.left and self.left < self.joined:
            raise ValueError("left is before joined. Correct one of the dates")
        return self


class Line(Section):
    start: Label = Field(alias="from")
    end: Label = Field(alias="to")
    r_ohm: NonNegative
    x_ohm: NonNegative = 0
    kva: Positive


class FeederKeys(Section):
    """Balanced three-phase. Impedances are per phase, and voltage limits per unit."""

    root: Label
    lines: Annotated[list[Line], Field(min_length=1)]
    volts: Positive = 400
    """Line to line."""
    root_voltage: Positive = 1
    v_min: Positive = 0.94
    v_max: Positive = 1.1
    power_factor: Efficiency = 0.95


def _name_or_function(value: Any, as_name: Callable[[Any], Any]) -> Any:
    if not callable(value):
        return as_name(value)
    try:
        inspect.signature(value).bind("load", "generation", "times")
    except (TypeError, ValueError) as error:
        raise ValueError("the function must take three arguments: load, generation, times") from error
    return value


def _foresight_name(value: Any) -> str:
    return f"the function {getattr(value, '__name__', type(value).__name__)}" if callable(value) else value


ForesightName = Literal["perfect", "yesterday", "self_consumption"]
if TYPE_CHECKING:
    Foresight = ForesightName | Callable[..., Any]
else:
    Foresight = Annotated[ForesightName, WrapValidator(_name_or_function), PlainSerializer(_foresight_name)]


class RuleKeys(Section):
    feed_in: bool = True
    """If false, what the community cannot use is curtailed, as in Lüth et al."""
    grid_charging: bool = True
    """If false, batteries charge no more than is generated, as in Lüth et al."""
    grid_price_slope: NonNegative = 0
    """How much a member's import price rises for each kW that it takes, as in Zheng et al."""
    local_price_share: Share = 0.64
    """For `flexi_user` and `pool_hub`: the local price as a share of the import price."""
    auction_shading: Share = 1
    """For `double_auction`: 0 is truthful bidding, and 1 is any price between the grid's two."""
    rounds: Annotated[Count, Field(le=1000)] = 25
    """Of bidding, for `sdr` and `demand_shift`."""
    public_charging_price: Positive | None = None
    """By default, twice the highest import price."""
    seed: Annotated[Whole, Field(ge=0)] = 0
    foresight: Foresight = "perfect"
    """What is known when the equipment is planned. From Python, it may be a function that forecasts."""


class TermKeys(Section):
    loss: Annotated[NonNegative, Field(lt=1)] = 0
    markets: Annotated[list[MarketName], Field(min_length=1)] | None = None
    rules: RuleKeys = RuleKeys()


class Setup(Section):
    """All but the series and the terms."""

    timezone: TimeZone
    currency: Label = "GBP"
    members: dict[Label, Annotated[Member, BeforeValidator(lambda value: {} if value is None else value)]] = Field(
        default_factory=dict
    )
    scheme: Label | None = None
    """The name of a preset."""
    shared_generation: Annotated[SharedGeneration, BeforeValidator(_file_alone)] | None = None
    shared_battery: SharedBattery | None = None
    feeder: FeederKeys | None = None
    connection_kw: Positive | None = None
    """The most that may flow between the community and the grid, either way."""
    tariff: TariffKeys | None = None
    """Its import and export prices are among the series."""
    sharing: Sharing = Sharing()


class PeriodKeys(Section):
    start: Date | None = None
    end: Date | None = None
    """The last day that counts."""


class CommunityFile(Setup, TermKeys):
    format_version: Literal[1] = 1
    load: Annotated[LoadKeys, BeforeValidator(_file_alone)]
    generation: Annotated[Generation, BeforeValidator(_file_alone)] | None = None
    weather: Annotated[Files, BeforeValidator(_file_alone)] | None = None
    site: Location | None = None
    tariff: TariffKeys
    period: PeriodKeys = PeriodKeys()
    step_minutes: Literal[5, 6, 10, 12, 15, 20, 30, 60] | None = None
    fill_gaps: Literal["similar_days"] | None = None
    """How to estimate gaps of over two hours in load and generation. Without it, they are refused."""

    @model_validator(mode="before")
    @classmethod
    def _empty_keys_are_absent(cls, values: Any) -> Any:
        return {key: value for key, value in values.items() if value is not None or key not in cls.model_fields}
