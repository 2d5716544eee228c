"""Four years of a small, fictional calibration laboratory."""

from gaugebook.cli.demo.desk import MAKER, Desk, Story, stated
from gaugebook.cli.demo.mass import mass_laboratory
from gaugebook.cli.demo.orders import front_desk
from gaugebook.cli.demo.procedures import work_by_own_procedures
from gaugebook.cli.demo.quality import quality_work
from gaugebook.cli.demo.ultrasound import ultrasound_laboratory
from gaugebook.cli.demo.vacuum import vacuum_laboratory
from gaugebook.cli.demo.vacuum_standards import vacuum_standards
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.settings.operations import mark_as_demo, update_settings


def fill(laboratory: Laboratory, password: str) -> None:
    desk = Desk(laboratory, password)
    desk.go_back(days=1600)
    mark_as_demo(desk.laboratory.actor())
    coatings = desk.add_customer(
        "Imaginary Coatings Ltd", "12 Placeholder Road\nSampletown", "quality@coatings.example"
    )
    space = desk.add_customer(
        "Make-Believe Space Systems", "3 Nowhere Lane\nExampleton", "metrology@space.example"
    )
    desk.add_user("admin", "Administrator")
    desk.add_user("approver", "Approver", "Head of the laboratory")
    desk.add_user("technician", "Technician")
    desk.add_user("customer", "Customer", customer_id=coatings)
    particulars = {
        "name": "Demo Calibration Laboratory",
        "address": "1 Fictional Way\nExampleton",
        "contact": "laboratory@demo.example",
        "country": "DE",
        "accreditation": "Accredited by the Fictional Accreditation Body, no. DEMO-K-001",
        "number_pattern": "DEMO-{year}-{number}",
    }
    update_settings(desk.user("admin"), particulars)
    identity = {"manufacturer": MAKER, "model": "PT-2", "serial_number": "T-5520"}
    thermometer = desk.register(
        "thermometer",
        "Laboratory thermometer",
        properties={"resolution": 0.01},
        interval_months=12,
        **identity,
    )
    desk.play(
        _keep_thermometer(desk, thermometer),
        vacuum_laboratory(desk, thermometer, coatings, space),
        vacuum_standards(desk, thermometer, coatings, space),
        ultrasound_laboratory(desk, thermometer, coatings),
        mass_laboratory(desk, thermometer, space),
        front_desk(desk, thermometer, coatings, space),
        work_by_own_procedures(desk, thermometer, space),
        quality_work(desk, space),
    )


def _keep_thermometer(desk: Desk, thermometer: int) -> Story:
    for year, days_ago in enumerate((792, 432, 77)):
        yield days_ago
        errors = [
            {"indication": celsius, "error": stated(round(error + 0.004 * year, 3), 0.03)}
            for celsius, error in ((15, 0.021), (25, 0.034))
        ]
        statement = {"kind": "thermometer-errors", "points": errors}
        desk.enter_certificate(
            "Pretend Thermometry Ltd",
            f"PT-{1180 + 97 * year}",
            "accredited-laboratory",
            [(thermometer, statement)],
        )
