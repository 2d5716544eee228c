"""One record of each kind, all with the id 1, and all of one customer."""

from gaugebook.api.examples import EXAMPLES
from gaugebook.lab.jobs.leases import unattended_jobs
from gaugebook.lab.jobs.runner import run_job
from tests.support.laboratory import day

SECRET = "Secret"


def fill(lab, text=SECRET):
    post = lab.technician.post
    post("/customers", {"name": text, "address": text})
    lab.user("customer", customer_id=1)
    lab.user("viewer")
    post("/customers/1/contacts", {"name": text, "email": "quality@customer.example"})
    gauge = lab.register(name=text, serial_number=text, customer_id=1, interval_months=1, notes=text)
    post("/equipment/1/attachments", {"file": EXAMPLES["SentFile"]["file"] | {"name": text}})
    post("/equipment/1/schedules", {"interval_months": 1, "title": text})
    inputs = lab.inputs(gauge, lab.standard(issuer=text)) | {"orientation": text, "gas_purity": 99}
    lab.draft(
        inputs
        | {
            "monte_carlo": {"trials": 10_000},
            "tolerance": {"upper": 1, "rule": "binary", "specification": text},
        }
    )
    lab.admin.post("/scope", EXAMPLES["NewScopeEntry"])
    post("/worksheet-templates", {"name": text, "calibration_id": 1, "model": text})
    post(
        "/procedures",
        {"definition": EXAMPLES["ProcedureData"]["definition"] | {"title": text, "wording": text}},
    )
    post("/plans", {"title": text})
    post(
        "/plans/1/iterations",
        {"inputs": {"target_uncertainty": 1, "unit": text, "components": [{"name": text, "limit": 1}]}},
    )
    _deliver(lab, inputs, text)
    lab.submitted(inputs)
    _assure(lab, inputs["reference"]["equipment_id"], text)
    for job in unattended_jobs(lab.laboratory) if not lab.has_worker else ():
        run_job(lab.laboratory, job)


def _deliver(lab, inputs, text):
    post = lab.technician.post
    items = [{"equipment_id": 1}, {"equipment_id": lab.register(customer_id=1)}]
    post("/orders", {"customer_id": 1, "customer_reference": text, "request": text, "items": items})
    lab.approver.post("/orders/1/accept", {"is_able": True, "note": text})
    post("/orders/1/receipt", {"condition_on_receipt": text})
    post("/order-items/1/photos", {"file": EXAMPLES["PhotoData"]["file"] | {"name": text}})
    draft = post("/order-items/1/calibration")
    lab.evaluated(lab.technician.patch(f"/calibrations/{draft['id']}", {"inputs": inputs, "remarks": text}))
    lab.pdf(lab.approve(post(f"/calibrations/{draft['id']}/submit")))
    lab.finish(post("/orders/1/deliveries", {"carrier": text})["job"])


def _assure(lab, standard, text):
    post = lab.technician.post
    case = post("/cases", {"equipment_id": standard, "description": text})
    lab.finish(case["analysis"]["job"])
    lab.finish(post("/cases/1/documents", {"customer_id": 1}))
    post(
        "/charts",
        {"equipment_id": standard, "title": text, "unit": text, "centre": 0, "standard_deviation": 1},
    )
    post("/charts/1/points", {"value": 0.5, "note": text})
    results = [{"name": name, "value": {"value": 1, "u": 0.1}} for name in (text, "B")]
    post("/comparisons", {"title": text, "date": day(), "remarks": text, "inputs": {"participants": results}})
    lab.approver.post("/external-certificates/1/check")
    lab.approver.post("/schemes", {"definition": {"title": text, "levels": [{"name": text}]}})
