import pytest

from stitchdyn.errors import InputError

TOO_FAR = {"phase.descent.travel": "-900 mm", "phase.final_rise.travel": "875 mm"}
OFF_CENTRE = {"phase.descent.travel": "-340 mm", "phase.final_rise.travel": "315 mm"}
STILL = {f"phase.{move}.travel": 0.0 for move in (0, 2, 4)}


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"phase.sewing.angle": "75 deg"}, "phase: the angles add up to 365 deg.*remove 5 deg"),
        ({"phase.descent.travel": "-90 mm"}, "phase: the travels do not close.*10 mm above"),
        (TOO_FAR, "linkage: it cannot reach the stroke of 900 mm.*155.6 mm above.*the rod$"),
        (OFF_CENTRE, "cannot reach the stroke of 340 mm.*linkage.mid_angle"),
        ({"linkage.offset": "500 mm"}, "linkage: the rod cannot reach the guide"),
        (STILL, "never moves"),
        ({"phase.sewing.name": "descent"}, 'two phases are named "descent"'),
        ({"phase.sewing.name": "balanced"}, "clashes with the metrics"),
        ({"phase.descent.law": "parabolic"}, "law.*modified-sine"),
        ({"equalise_keeping": "sewing"}, "equalise_keeping: expected one of the moves"),
        ({"balancer.rate": "5 N/mm"}, "balancer.force_at_top: is missing"),
        ({"balancer.preload_lifting": 1}, "balancer.preload_lifting"),
        ({"cam.centre_distance": "200 mm"}, "cam.base_radius: is missing"),
        ({"cam.centre_distance": "400 mm", "cam.base_radius": "80 mm"}, "between 20 and 220 mm"),
        ({"speed": "0.01 rpm"}, "speed: 8 cycles would take over"),
    ],
)
def test_it_is_refused_with_the_reason(nsh6, changes, reason):
    with pytest.raises(InputError, match=reason):
        nsh6.replace(changes)


def test_tilting_the_rocker_reaches_a_longer_stroke(analysed):
    metrics = analysed(OFF_CENTRE | {"linkage.mid_angle": "-15 deg"}).metrics
    assert metrics["peak_acceleration"] == pytest.approx(3.4 * 27.7583, rel=1e-5)


def test_angles_that_were_rounded_when_typed_are_taken(analysed):
    angles = {"descent": "92.98 deg", "first_rise": "46.49 deg", "final_rise": "80.525 deg"}
    metrics = analysed({f"phase.{name}.angle": angle for name, angle in angles.items()}).metrics
    assert metrics["peak_acceleration"] == pytest.approx(20.5478, rel=1e-4)
