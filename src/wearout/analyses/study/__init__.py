"""How well does a method do on a design like mine?"""

from wearout.analyses.kind import Kind, Stage
from wearout.analyses.study.options import StudyOptions

KIND = Kind(
    name="study",
    options=StudyOptions,
    reader="wearout.data.lifetime_records",
    borrows=lambda options: options.studied_kind,
    needs_data=False,
    planner="wearout.analyses.study.planner",
    # A block's record says all that the stage needs, so a new cell leaves the others' keys alone.
    stages={"study": Stage("wearout.analyses.study.simulate", reads=())},
)
