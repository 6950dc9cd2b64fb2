"""For each kind that can be studied: how to draw its records, and what its answers should be."""

from wearout.analyses.study.subjects.subject import Subject


def subject_class(kind: str) -> type[Subject]:
    """Each is imported when it is wanted, since a job needs only one."""
    if kind == "growth":
        from wearout.analyses.study.subjects.growth import Growth

        return Growth
    if kind == "rate":
        from wearout.analyses.study.subjects.rate import Rate

        return Rate
    if kind == "compare":
        from wearout.analyses.study.subjects.compare import Compare

        return Compare
    if kind == "stress_strength":
        from wearout.analyses.study.subjects.stress_strength import StressStrength

        return StressStrength
    if kind == "components":
        from wearout.analyses.study.subjects.components import Components

        return Components
    from wearout.analyses.study.subjects.life import Life

    return Life
