from markupsafe import Markup

from wearout.report.parts import Section


def section(outcome):
    return Section(f"The mean throw is {outcome.results['estimate'].item()}.", Markup())
