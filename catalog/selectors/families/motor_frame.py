"""The motor frames that can be flanged to a gear unit. A frame that is not listed cannot be built."""

import re
from dataclasses import dataclass

from catalog.db.rows import Positive, Row, RowTable


@dataclass(slots=True, kw_only=True)
class MotorFrame(Row):
    """One frame on one reducer at one ratio. `output_torque_nm` is the most that its adapter allows.

    `ordered_as` is the unit's name with a motor flange, where that differs from its `designation`.
    """

    designation: str
    ratio: Positive
    iec_frame: str
    output_torque_nm: Positive | None = None
    ordered_as: str | None = None
    flanges: str | None = None
    mass_with_adapter_kg: Positive | None = None

    @property
    def size(self) -> int | None:
        return frame_size(self.iec_frame)


def frame_size(frame: str) -> int | None:
    """An IEC frame's shaft height in mm: 132 for "132S/M"."""
    found = re.search(r"\d{2,3}", frame)
    return int(found[0]) if found else None


TABLE = RowTable(
    name="motor-frame",
    sql_name="motor_frames",
    model=MotorFrame,
    identity=("designation", "ratio"),
    point=("iec_frame",),
    fills_down=("designation", "ratio"),
)
