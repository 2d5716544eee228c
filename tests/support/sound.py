"""An ultrasound laboratory, driven through the REST API."""

from gaugebook.methods.ultrasound import examples
from tests.support.laboratory import slot
from tests.support.weighing import stated

ANY_VALUE = {"kind": "value", "quantity": "Error", "value": stated(0, 0.1)}


class SoundLab:
    def __init__(self, lab):
        self.lab = lab
        errors = {"kind": "force-balance-errors", "points": [{"load": 100, "deviation": stated(0.01, 0.03)}]}
        self.rig = lab.standard("force-balance", errors, examples.RIG)
        self.voltmeter = lab.standard("rf-voltmeter", ANY_VALUE, {"error_limit": 2})
        self.target = lab.register("ultrasound-target", "Absorber", properties=examples.TARGET)
        self.transducer = lab.register(
            "ultrasonic-transducer", "Transducer", properties=examples.TRANSDUCER, interval_months=12
        )

    def conductance(self, *arguments):
        named = {
            "item": self.transducer,
            "force_balance": self.rig,
            "voltmeter": self.voltmeter,
            "target": self.target,
        }
        return examples.radiation_conductance(*arguments) | {name: slot(each) for name, each in named.items()}
