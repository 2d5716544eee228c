"""An example of each request's body, by the name of its schema or else of its operation."""

from typing import Any

from gaugebook.methods.formula.examples import MULTIMETER
from gaugebook.methods.general.comparison import GENERAL as COMPARISON
from gaugebook.methods.hierarchy_presets import PRESETS

_FILE = {"name": "readings.csv", "content_base64": "MSwyCjMsNAo="}
_PICTURE = {
    "name": "picture.png",
    "content_base64": "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptV"
    "AAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==",
}
_PASSWORD = "a long pass phrase"
_TOLERANCE = {"lower": -1, "upper": 1, "rule": "binary"}

EXAMPLES: dict[str, dict[str, Any]] = {
    "Approval": {"password": _PASSWORD, "acknowledged": ["record-incomplete"]},
    "Assumption": {"shift": 0.3},
    "ChartData": {
        "equipment_id": 1,
        "title": "Difference from the check weight",
        "unit": "mg",
        "centre": 0.12,
        "standard_deviation": 0.01,
    },
    "CaseConclusion": {"conclusion": "The weight was cleaned and calibrated again. Work may resume."},
    "ComparisonData": {"title": "1 kg, regional", "date": "2026-03-31", "inputs": COMPARISON.example()},
    "ComparisonPatch": {"remarks": "No action is needed."},
    "CaseDecision": {"outcome": "no-effect", "reason": "The shift is small against U.", "up_to": 0.1},
    "CaseDocumentRequest": {"customer_id": 1},
    "IntervalDecision": {"interval_months": 24, "reason": "Five years without drift."},
    "Withdrawal": {"reason": "It was recorded on the wrong item."},
    "NewAnalysis": {"equipment_id": 1, "shift": 0.3},
    "NewCase": {"equipment_id": 1, "description": "It was dropped."},
    "ChartPointData": {"value": 0.124},
    "ScaleRevision": {
        "basis": "Consensus value of 2023",
        "shift": -0.007,
        "added_uncertainty": 0.02,
        "in_force_from": "2023-03-01",
    },
    "SchemeData": {"definition": PRESETS["mi-111-76"]},
    "SealKeyData": {},
    "AttachmentData": {"file": _FILE, "description": "The maker's data"},
    "BatchApproval": {"password": _PASSWORD, "calibrations": [{"id": 1, "revision": 4}]},
    "BothFactors": {"present_password": _PASSWORD, "code": "287082"},
    "Enrolment": {"key": "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "code": "287082", "present_password": _PASSWORD},
    "CalibrationPatch": {"remarks": "The flange is scratched."},
    "CertificateBasis": {"basis": "first-order"},
    "ContactData": {"name": "Quality manager", "email": "quality@customer.example"},
    "ContactPatch": {"telephone": "+49 30 1234"},
    "CustomerData": {"name": "Imaginary Coatings Ltd", "address": "12 Placeholder Road\nSampletown"},
    "CustomerPatch": {"contact": "quality@customer.example"},
    "Dispatch": {"carrier": "Collected by the customer"},
    "EquipmentPatch": {"location": "Bench 2"},
    "EvaluationRequest": {
        "method": "formula",
        "inputs": {
            "model": "R = V/I",
            "quantities": {"V": {"value": 5, "u": 0.003}, "I": {"value": 0.02, "u": 1e-5}},
        },
    },
    "EventData": {"kind": "maintenance", "date": "2026-03-31", "description": "New gasket"},
    "ExternalCertificateData": {
        "issuer": "Fictional Institute of Metrology",
        "number": "FIM-1001",
        "calibrated_on": "2026-03-31",
        "route": "national-institute",
        "file": _FILE,
        "items": [
            {
                "equipment_id": 1,
                "statement": {
                    "kind": "value",
                    "quantity": "Resistance",
                    "unit": "Ω",
                    "value": {"value": 100.002, "U": 0.001, "k": 2},
                },
            }
        ],
    },
    "ImportRequest": {
        "kind": "customers",
        "file": {"name": "customers.csv", "content_base64": "TmFtZSxDb3VudHJ5CkZpY3Rpb25hbCBPcHRpY3MsREUK"},
    },
    "IterationData": {
        "inputs": {"target_uncertainty": 1, "components": [{"name": "Reference", "limit": 0.5}]}
    },
    "LabelRequest": {"equipment_ids": [1], "sheet": "a4"},
    "NewCalibration": {"method": "vacuum-direct-comparison", "inputs": {"item": {"equipment_id": 1}}},
    "NewEquipment": {"kind": "diaphragm-gauge", "name": "Process gauge", "serial_number": "00417"},
    "NewOrder": {"customer_id": 1, "items": [{"equipment_id": 1, "tolerance": _TOLERANCE}]},
    "NewOrderItem": {"equipment_id": 1, "method": "vacuum-direct-comparison"},
    "NewScopeEntry": {
        "method": "vacuum-direct-comparison",
        "capability": {
            "result": "relative_error",
            "variable": "calibration_pressure",
            "lower": 1,
            "upper": 1000,
            "range_unit": "Pa",
            "value": 0.3,
            "unit": "%",
        },
    },
    "NewWorksheetTemplate": {"name": "CD-13, nitrogen", "model": "CD-13", "calibration_id": 1},
    "NewUser": {"username": "bench", "name": "Bench computer", "role": "technician"},
    "OrderItemPatch": {"tolerance": _TOLERANCE},
    "OrderPatch": {"customer_reference": "IC-5530"},
    "PasswordChange": {"present_password": _PASSWORD, "password": "another pass phrase"},
    "PastedText": {"text": "p / Pa\n1,5\n2,5"},
    "PhotoData": {"file": _PICTURE},
    "PictureData": {"file": _PICTURE},
    "PlanData": {"title": "Gauge blocks to 100 mm"},
    "ProcedureApproval": {"password": _PASSWORD},
    "ProcedureData": {"definition": MULTIMETER},
    "Reason": {"reason": "The wrong reference was chosen."},
    "Receipt": {"condition_on_receipt": "Undamaged"},
    "OrderReview": {"is_able": True, "rule_is_agreed": True},
    "ScheduleData": {"kind": "check", "interval_months": 3},
    "SchedulePatch": {"interval_months": 6},
    "ScopeEntryPatch": {"valid_until": "2030-12-31"},
    "SentFile": {"file": _FILE},
    "SentTable": {"file": _FILE, "separator": "comma"},
    "SentTrace": {"text": "0,0.1\n1,0.1\n2,35.2"},
    "SettingsPatch": {"paper": "A4"},
    "WorksheetTemplatePatch": {"active": False},
    "TokenData": {"name": "Bench 1", "access": "read"},
    "UserPatch": {"position": "Head of the laboratory"},
    "update_limits": {"vacuum_pressure": 0.1},
    "WeightSetData": {"accuracy_class": "F1", "largest": "200", "smallest": "1"},
}
