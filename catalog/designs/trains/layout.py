"""One shape of a train, and what holds for it whatever its parts."""

import math
from collections.abc import Hashable
from functools import cached_property
from itertools import pairwise

from catalog.designs.members import Context
from catalog.designs.trains.inputs import Stage, Train, names_of
from catalog.selectors.engine import Decision
from catalog.selectors.families.service_factor.traits import traits_of

# How far the machine's speed may be off, in per cent. An inverter makes up for a ratio that is further off.
_TOLERANCE, _INVERTER_TOLERANCE = 5.0, 20.0


class Layout:
    """`stages` start with the motor. `back` is how many places this shape stands behind the usual one."""

    def __init__(
        self, train: Train, context: Context, stages: tuple[Stage, ...], is_shaft_mounted: bool, back: int = 0
    ) -> None:
        self.train, self.context, self.stages = train, context, stages
        self.is_shaft_mounted, self.back = is_shaft_mounted, back
        self.names, self.points = names_of(stages), train.operating_points()
        self.kinds = [stage.kind for stage in stages]
        self.motor = stages[0]
        self.reducer = next((stage for stage in stages if stage.kind == "reducer"), None)
        self.open_ratio = math.prod(stage.open_ratio for stage in stages if stage.is_open)
        self.top_speed = max(point.speed for point in self.points)
        usual = _INVERTER_TOLERANCE if train.inverter else _TOLERANCE
        self.tolerance = usual if train.speed_tolerance is None else train.speed_tolerance
        self.written = train.written()
        # With a load class, the application only says what kind of machine it is, and asks no table.
        self.for_the_tables = self.written | ({"application": None} if train.load_class else {})
        self.traits = traits_of(train.application)
        self.can_jam = train.can_jam or self.traits.jams
        # An unnamed machine that is coupled straight to a motor is most often a fan or a pump.
        is_direct = self.reducer is None and self.open_ratio == 1
        self.is_cubic = self.traits.cubic or (is_direct and train.application is None)
        # What its stages have decided so far, by their duties.
        self.decisions: dict[Hashable, Decision] = {}

    @cached_property
    def is_flanged(self) -> bool:
        return "adapter" in self.kinds

    @cached_property
    def coupled_ends(self) -> tuple[bool, bool]:
        """Whether a coupling sits on the reducer's input shaft, and on its output shaft."""
        pairs = set(pairwise(kind for kind in self.kinds if kind not in ("backstop", "brake")))
        return ("coupling", "reducer") in pairs, ("reducer", "coupling") in pairs

    @property
    def knows_its_peaks(self) -> bool:
        """Otherwise the makers' service factors are left to cover normal starts."""
        return self.can_jam or self.train.inertia is not None

    @property
    def starts_on_line(self) -> bool:
        return not self.train.inverter and self.train.torque_limit is None

    def speed_share(self, motor_speed: float, ratio: float) -> float:
        """The machine's speed with a reducer of this ratio, over the speed that it should have."""
        return motor_speed / ratio / self.open_ratio / self.top_speed

    def deviation(self, motor_speed: float, ratio: float) -> float:
        """How far the machine's speed is off with a reducer of this ratio, in per cent."""
        return abs(self.speed_share(motor_speed, ratio) - 1) * 100

    def load_growth(self, motor_speed: float, ratio: float) -> float:
        """A fan's torque goes with the square of the speed that it really gets. A slower one gets no credit."""
        if self.train.inverter or not self.is_cubic:
            return 1.0
        return max(self.speed_share(motor_speed, ratio), 1) ** 2
