import pytest

import wearout
from tests.progressive.cancer import CANCER
from tests.report.pages import BEARINGS, CRACKS, FANS


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (CANCER, {"withdrawn": {"stage": 110, "rank": 6}}, "`withdrawn` asks for rank 6 .* at most 5"),
        (CANCER, {"withdrawn": {"stage": 3, "rank": 1}}, "`withdrawn` .* no unit left .* at 110 and 111"),
        (CANCER, {"withdrawn": {"stage": 112, "rank": 1}}, "`withdrawn` .* ended at stage 111"),
        (CANCER, {"withdrawn": {"stage": 110, "rank": 0}}, r"withdrawn\.rank: .* greater than or equal to 1"),
        (CANCER, {"withdrawn": {"stage": 110}}, 'withdrawn: "rank" is missing'),
        (BEARINGS, {"withdrawn": {"stage": 1, "rank": 1}}, "No unit was withdrawn at all"),
        (FANS, {"withdrawn": {"stage": 1, "rank": 1}}, "`withdrawn` needs .* were suspended"),
        (FANS, {"estimators": "pivotal"}, "`estimators: pivotal` needs"),
        (CRACKS, {"intervals": ["calibrated", "exact"]}, "`intervals: exact` needs .* inspections"),
        (CANCER, {"estimators": "amle", "families": "weibull"}, 'amle under "estimators" needs half_normal'),
        (CANCER, {"intervals": "linearised", "families": "exponential"}, '"intervals" needs half_normal'),
        (CANCER, {"intervals": "exact"}, "exact does not apply to weibull"),
        (CANCER, {"known_sigma": 60, "families": "lognormal"}, '"known_sigma" needs half_normal'),
    ],
)
def test_a_mistake_names_its_option(data, options, message):
    with pytest.raises(wearout.InputError, match=message):
        wearout.analyse(data, **options)
